#include "runtime/base/control_group.hpp"

#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

TEST(ControlGroup, TakesTheTightestLimitsOfItsAncestors) {
  const Scratch root;
  root.write("proc/self/cgroup", "0::/slurm/job 7/step:0\n");
  root.write("proc/self/mountinfo",
             "25 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
             "30 25 0:26 / /my\\040groups rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  root.write("my groups/slurm/memory.max", "9000\n");
  root.write("my groups/slurm/cpu.max", "250000 100000\n");
  root.write("my groups/slurm/job 7/memory.max", "4000\n");
  root.write("my groups/slurm/job 7/step:0/memory.max", "max\n");
  root.write("my groups/slurm/job 7/step:0/cpu.max", "max 100000\n");
  root.write("my groups/slurm/job 8/memory.max", "10\n");
  const ControlGroupLimits limits = read_control_group_limits(root.folder());
  EXPECT_EQ(limits.memory_bytes, 4000U);
  EXPECT_EQ(limits.cores, 3U);
}

TEST(ControlGroup, ReadsVersionOneInsideAContainer) {
  const Scratch root;
  root.write("proc/self/cgroup",
             "5:memory:/docker/c1/inner\n4:cpu,cpuacct:/docker/c1\n1:name=systemd:/other\n");
  root.write("proc/self/mountinfo",
             "31 25 0:27 /docker/c1 /groups/memory ro - cgroup cgroup rw,memory\n"
             "32 25 0:28 /docker/c1 /groups/cpu ro - cgroup cgroup rw,cpu,cpuacct\n");
  root.write("groups/memory/memory.limit_in_bytes", "9223372036854771712\n");
  root.write("groups/memory/inner/memory.limit_in_bytes", "5000\n");
  root.write("groups/cpu/cpu.cfs_quota_us", "50000\n");
  root.write("groups/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(read_control_group_limits(root.folder()).memory_bytes, 5000U);
  EXPECT_EQ(read_control_group_limits(root.folder()).cores, 1U);
  root.write("groups/cpu/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(read_control_group_limits(root.folder()).cores, UINT_MAX);
}

TEST(ControlGroup, HeedsTheLimitThatThrottles) {
  const Scratch root;
  root.write("proc/self/cgroup", "0::/user.slice/run.scope\n");
  root.write("sys/fs/cgroup/user.slice/run.scope/cgroup.procs", "1\n");
  root.write("sys/fs/cgroup/user.slice/run.scope/memory.max", "9000\n");
  root.write("sys/fs/cgroup/user.slice/run.scope/memory.high", "max\n");
  root.write("sys/fs/cgroup/user.slice/memory.high", "7000\n");
  EXPECT_EQ(read_control_group_limits(root.folder()).memory_bytes, 7000U);
}

TEST(ControlGroup, HeedsTheLimitOfAHiddenAncestor) {
  const Scratch root;
  root.write("proc/self/cgroup", "5:memory:/pods/p1/c1\n0::/\n");
  root.write("proc/self/mountinfo",
             "31 25 0:27 /pods/p1/c1 /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  root.write("sys/fs/cgroup/memory/memory.stat",
             "cache 10\nhierarchical_memory_limit 6000\nhierarchical_memsw_limit 8000\n");
  EXPECT_EQ(read_control_group_limits(root.folder()).memory_bytes, 6000U);
}

TEST(ControlGroup, MayBeAbsent) {
  EXPECT_EQ(read_control_group_limits(Scratch().folder()).memory_bytes, UINT64_MAX);
}

}  // namespace
}  // namespace munu::test
