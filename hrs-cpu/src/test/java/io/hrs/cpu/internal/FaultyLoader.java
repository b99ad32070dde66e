package io.hrs.cpu.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Loads a second copy of the project, whose main classes tell {@link Faults} of every step that could throw. */
final class FaultyLoader extends ClassLoader {
    private static final Pattern BUFFER_ACCESS = Pattern.compile("java/nio/\\w+Buffer\\.(get|put)\\w*");

    /** Any other method of the JDK is taken to allocate. */
    private static final Pattern ALLOCATES_NOTHING = Pattern.compile(String.join(
            "|",
            "java/lang/(Math|Integer|Long|Float|Double)\\.(?!valueOf|toString)\\w+",
            "java/lang/Object\\.(<init>|wait|notifyAll|equals)",
            "java/lang/System\\.(arraycopy|nanoTime)",
            "java/lang/Thread\\.(currentThread|interrupt|interrupted)",
            "java/lang/reflect/Array\\.getLength",
            "java/nio/\\w*Buffer\\.(capacity|order|isReadOnly)",
            "java/util/Arrays\\.(fill|binarySearch)",
            "java/util/Objects\\.check\\w+",
            "java/util/concurrent/atomic/AtomicInteger\\.(get|getAndIncrement|getAndAdd)",
            "java/util/concurrent/locks/\\w+\\.(readLock|unlock|park|unpark)",
            "java/util/function/.*"));

    private final String testClasses = FaultyLoader.class
            .getProtectionDomain()
            .getCodeSource()
            .getLocation()
            .toString();

    FaultyLoader() {
        super(FaultyLoader.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("io.hrs.")) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        URL file = getResource(name.replace('.', '/') + ".class");
        if (file == null) {
            throw new ClassNotFoundException(name);
        }
        try (InputStream in = file.openStream()) {
            boolean isTest = file.toString().startsWith(testClasses) || name.startsWith("io.hrs.testkit.");
            byte[] code = isTest ? in.readAllBytes() : instrument(new ClassReader(in));
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private static byte[] instrument(ClassReader reader) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String descriptor, String signature, String[] exceptions) {
                        MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
                        return new Steps(method, reader.getClassName(), name);
                    }
                },
                0);
        return writer.toByteArray();
    }

    private static final class Steps extends MethodVisitor {
        private static final String FAULTS = Type.getInternalName(Faults.class);

        private final String className;
        private final String place;

        Steps(MethodVisitor next, String className, String methodName) {
            super(Opcodes.ASM9, next);
            this.className = className;
            place = className.substring(className.lastIndexOf('/') + 1) + "." + methodName;
        }

        private void tell(String hook, String argument) {
            super.visitLdcInsn(argument);
            super.visitMethodInsn(Opcodes.INVOKESTATIC, FAULTS, hook, "(Ljava/lang/String;)V", false);
        }

        private void tellIfItMayLoad(String owner) {
            if (owner.startsWith("io/hrs/") && !owner.equals(className)) {
                tell("useClass", owner);
            }
        }

        @Override
        public void visitCode() {
            tell("enterClass", className);
            tell("enterMethod", place);
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            // Stack maps name a new object by the label before its instruction, so nothing may come between the two.
            super.visitTypeInsn(opcode, type);
            tellIfItMayLoad(type);
            if (opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY) {
                tell("allocate", place);
            }
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            if (opcode == Opcodes.NEWARRAY) {
                tell("allocate", place);
            }
            super.visitIntInsn(opcode, operand);
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            tell("allocate", place);
            super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            if (opcode == Opcodes.GETSTATIC) {
                tellIfItMayLoad(owner);
            }
            super.visitFieldInsn(opcode, owner, name, descriptor);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            String callee = owner + "." + name;
            tell("call", place);
            if (BUFFER_ACCESS.matcher(callee).matches()) {
                tell("accessBuffer", place);
            } else if (callee.equals("java/lang/Thread.isInterrupted")) {
                tell("pollInterrupt", place);
            } else if (place.equals("Team.run") && callee.endsWith("/Scheduler.run")) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                super.visitMethodInsn(Opcodes.INVOKESTATIC, FAULTS, "letAHelperStart", "(Ljava/lang/Object;)V", false);
            } else if (!owner.startsWith("io/hrs/")
                    && !ALLOCATES_NOTHING.matcher(callee).matches()) {
                tell("allocate", place);
            } else if (opcode == Opcodes.INVOKESTATIC) {
                tellIfItMayLoad(owner);
            }
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }
    }
}
