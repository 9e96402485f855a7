# A user's project. It finds an installed munu, or fetches it where MUNU_GIT_URL is set.
cmake_minimum_required(VERSION 3.22)
project(consumer CXX)
add_compile_options(-Wall -Wextra -Werror)

if(MUNU_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(munu GIT_REPOSITORY "${MUNU_GIT_URL}" GIT_TAG "${MUNU_GIT_TAG}")
  FetchContent_MakeAvailable(munu)
else()
  find_package(munu 0.1 REQUIRED)
endif()

add_executable(solve_game solve_game.cpp)
target_link_libraries(solve_game PRIVATE munu::runtime)
munu_add_solver(levels levels.ops)
