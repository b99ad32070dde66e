package io.hrs.internal;

import java.lang.module.ModuleDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Lets some of our jars lie on the module path and others on the class path, where a build tool puts a backend that no module
 * requires. A package that is exported to one of our modules is opened to the class path if that module's classes lie there.
 */
public final class ClassPathAccess {
    private ClassPathAccess() {}

    /** Call it before {@code loader} loads any of our classes. */
    public static void grant(@Nullable ClassLoader loader) {
        Module api = ClassPathAccess.class.getModule();
        ModuleLayer layer = api.getLayer();
        if (layer == null || loader == null) {
            return;
        }
        for (Module module : layer.modules()) {
            if (!module.getName().startsWith(api.getName())) {
                continue;
            }
            for (ModuleDescriptor.Exports exports : module.getDescriptor().exports()) {
                if (module.isOpen(exports.source(), api)
                        && exports.targets().stream().anyMatch(target -> isOnTheClassPath(target, layer, loader))) {
                    module.addOpens(exports.source(), loader.getUnnamedModule());
                }
            }
        }
    }

    /** Each of those modules has a package named after it, with ".internal" added. */
    private static boolean isOnTheClassPath(String module, ModuleLayer layer, ClassLoader loader) {
        return layer.findModule(module).isEmpty()
                && loader.getResource(module.replace('.', '/') + "/internal/") != null;
    }
}
