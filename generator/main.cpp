#include "generator/tool.hpp"
#include "runtime/tbb/tbb_tasks.hpp"

int main(int argc, char** argv) {
  munu::use_tbb();
  munu::run_tool(argc, argv, munu::munu_tool());
}
