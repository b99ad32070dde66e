package io.hrs.testkit;

/** The least length that the contract allows. */
class ShortestInputsContractTest extends ModestBackendContractTest {
    @Override
    protected int longestInput() {
        return 1024;
    }
}
