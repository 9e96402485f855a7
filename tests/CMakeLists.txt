find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(munu_test_support STATIC ${support_sources})
munu_configure(munu_test_support)
target_link_libraries(munu_test_support PUBLIC munu_generator GTest::gtest GTest::gmock rapidcheck)
target_compile_definitions(munu_test_support PUBLIC
  MUNU_SOURCE_DIR="${PROJECT_SOURCE_DIR}" MUNU_BUILD_DIR="${PROJECT_BINARY_DIR}")

# Each folder of *_test.cpp files is one program, test_FOLDER; its own CMakeLists.txt may add to it.
file(GLOB_RECURSE test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_files REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  get_filename_component(suite ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  munu_executable(test_${suite} ${sources})
  target_link_libraries(test_${suite} PRIVATE munu_test_support GTest::gtest_main)
  # GoogleTest's macros take twice as long to compile when optimised.
  target_compile_options(test_${suite} PRIVATE -O0)
  add_test(NAME ${suite} COMMAND test_${suite} --gtest_brief=1)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
if(bench_sources)
  munu_executable(bench_parts ${bench_sources})
  target_link_libraries(bench_parts PRIVATE munu_test_support munu_tbb benchmark::benchmark_main)
  set_target_properties(bench_parts PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
