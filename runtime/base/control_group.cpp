// Every run reads the limits, so this opens as few files as it can, and without the streams of C++.
#include "runtime/base/control_group.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <vector>

#include "runtime/base/descriptor.hpp"
#include "runtime/base/text.hpp"

namespace munu {
namespace {

// Empty if the file cannot be read.
std::string read_kernel_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string text;
  std::array<char, 4096> buffer;
  while (file.is_open()) {
    const ssize_t size = read(file.get(), buffer.data(), buffer.size());
    if (size <= 0) break;
    text.append(buffer.data(), static_cast<std::size_t>(size));
  }
  return text;
}

// The number after the first `key`. There is none in "max" and in -1, which stand for no limit.
std::optional<std::uint64_t> number_after(std::string_view key, std::string_view text) {
  const std::size_t at = text.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  std::uint64_t number = 0;
  const bool is_number =
      std::from_chars(text.begin() + at + key.size(), text.end(), number).ec == std::errc();
  return is_number ? std::optional(number) : std::nullopt;
}

std::optional<std::uint64_t> number_in_file(const std::string& path) {
  return number_after("", read_kernel_file(path));
}

bool lists_controller(const std::string& list, const std::string& controller) {
  return (',' + list + ',').find(',' + controller + ',') != std::string::npos;
}

// A line of /proc/self/cgroup. Version 2 names no controllers.
struct Membership {
  std::string controllers;
  std::string group;
};

// A controller belongs to version 2 unless version 1 has it.
std::optional<Membership> membership_for(const std::string& controller, std::string_view memberships) {
  std::optional<Membership> unified;
  for (const std::string& line : split_at(memberships, '\n')) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    if (second == std::string::npos) continue;
    const Membership membership{line.substr(first, second - first), line.substr(second + 1)};
    if (lists_controller(membership.controllers, controller)) return membership;
    if (membership.controllers.empty()) unified = membership;
  }
  return unified;
}

// The kernel writes a blank or a backslash in a mount's path as a backslash and three octal digits.
std::string without_octal_escapes(const std::string& path) {
  std::string plain;
  for (std::size_t at = 0; at < path.size(); ++at) {
    const bool is_escape = path[at] == '\\' && at + 3 < path.size();
    plain +=
        is_escape ? static_cast<char>(std::strtol(path.substr(at + 1, 3).c_str(), nullptr, 8)) : path[at];
    if (is_escape) at += 3;
  }
  return plain;
}

// The folder of the group at `path` below a mount, and then those of its ancestors.
void add_group_folders(const std::string& mount, std::string path, std::vector<std::string>& folders) {
  for (; path.size() > 1 && path[0] == '/'; path.erase(path.rfind('/'))) folders.push_back(mount + path);
  folders.push_back(mount);
}

// The list of mounts is slow to read, so the usual place comes first.
std::vector<std::string> group_folders(const std::string& root, const Membership& membership) {
  const auto& [controllers, group] = membership;
  std::vector<std::string> folders;
  const std::string usual = root + "/sys/fs/cgroup/" + controllers;
  if (access((usual + group + "/cgroup.procs").c_str(), F_OK) == 0) {
    add_group_folders(usual, group, folders);
    return folders;
  }
  const std::string type = controllers.empty() ? " - cgroup2 " : " - cgroup ";
  for (const std::string& line : split_at(read_kernel_file(root + "/proc/self/mountinfo"), '\n')) {
    if (line.find(type) == std::string::npos) continue;
    const std::vector<std::string> fields = split_at(line, ' ');
    if (fields.size() < 5 || (!controllers.empty() && !lists_controller(fields.back(), controllers)))
      continue;
    // A container may see only its own part of the tree.
    const std::string top = fields[3] == "/" ? "" : without_octal_escapes(fields[3]);
    const bool is_below = (group + '/').starts_with(top + '/');
    add_group_folders(root + without_octal_escapes(fields[4]), is_below ? group.substr(top.size()) : "",
                      folders);
  }
  return folders;
}

std::uint64_t memory_limit_of(const std::string& root, const Membership& membership) {
  std::uint64_t least = UINT64_MAX;
  const auto tighten = [&](std::optional<std::uint64_t> bytes) {
    least = std::min(least, bytes.value_or(least));
  };
  for (const std::string& folder : group_folders(root, membership)) {
    if (membership.controllers.empty()) {
      tighten(number_in_file(folder + "/memory.max"));
      // Past this one the kernel all but stops the process.
      tighten(number_in_file(folder + "/memory.high"));
      continue;
    }
    tighten(number_in_file(folder + "/memory.limit_in_bytes"));
    // This covers all ancestors, also those that a container hides.
    const auto inherited =
        number_after("hierarchical_memory_limit ", read_kernel_file(folder + "/memory.stat"));
    tighten(inherited);
    if (inherited) break;
  }
  return least;
}

unsigned core_limit_of(const std::string& root, const Membership& membership) {
  const bool is_unified = membership.controllers.empty();
  std::uint64_t least = UINT_MAX;
  for (const std::string& folder : group_folders(root, membership)) {
    const std::string text = read_kernel_file(folder + (is_unified ? "/cpu.max" : "/cpu.cfs_quota_us"));
    const std::uint64_t quota = number_after("", text).value_or(0);
    if (quota == 0) continue;
    const std::uint64_t period =
        (is_unified ? number_after(" ", text) : number_in_file(folder + "/cpu.cfs_period_us")).value_or(0);
    if (period > 0) least = std::min(least, (quota + period - 1) / period);
  }
  return static_cast<unsigned>(least);
}

}  // namespace

ControlGroupLimits read_control_group_limits(const std::string& root) {
  const std::string memberships = read_kernel_file(root + "/proc/self/cgroup");
  ControlGroupLimits limits;
  if (const auto memory = membership_for("memory", memberships))
    limits.memory_bytes = memory_limit_of(root, *memory);
  if (const auto cpu = membership_for("cpu", memberships)) limits.cores = core_limit_of(root, *cpu);
  return limits;
}

const ControlGroupLimits& control_group_limits() {
  static const ControlGroupLimits kLimits = read_control_group_limits("");
  return kLimits;
}

}  // namespace munu
