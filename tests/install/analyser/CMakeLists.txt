# A user's project that links two languages.
cmake_minimum_required(VERSION 3.22)
project(analyser CXX)
add_compile_options(-Wall -Wextra -Werror)

find_package(munu 0.1 REQUIRED)

munu_add_language(paths paths.ops)
munu_add_language(levels ../consumer/levels.ops)
add_executable(routes routes.cpp)
target_link_libraries(routes PRIVATE paths levels)
