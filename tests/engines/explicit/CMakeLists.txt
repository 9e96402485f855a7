# The tests name only the engine options that they set.
target_compile_options(test_explicit PRIVATE -Wno-missing-field-initializers)
