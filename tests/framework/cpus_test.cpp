#include <flowisle/framework/clock.hpp>
#include <flowisle/framework/cpus.hpp>
#include <flowisle/framework/team.hpp>

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <map>
#include <thread>

namespace flowisle {
namespace {

namespace fs = std::filesystem;

std::optional<double> quota_of(const std::map<std::string, std::string>& files) {
    const fs::path root = fs::temp_directory_path() / ("cgroups-" + std::to_string(getpid()));
    for (const auto& [name, text] : files) {
        fs::create_directories((root / name).parent_path());
        std::ofstream(root / name) << text << '\n';
    }
    const std::optional<double> quota = cpu_quota(root);
    fs::remove_all(root);
    return quota;
}

TEST(CpuQuota, IsTheLeastOnTheWayDownToANestedGroup) {
    EXPECT_EQ(quota_of({{"proc/self/cgroup", "0::/slurm/job_7/step_0"},
                        {"proc/self/mountinfo",
                         "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw"},
                        {"sys/fs/cgroup/slurm/cpu.max", "800000 100000"},
                        {"sys/fs/cgroup/slurm/job_7/cpu.max", "250000 100000"},
                        {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000"},
                        {"sys/fs/cgroup/slurm/job_8/cpu.max", "100000 100000"}}),
              2.5);
}

TEST(CpuQuota, IsFoundInAContainersPartOfVersion1) {
    std::map<std::string, std::string> files{
        {"proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc"},
        {"proc/self/mountinfo",
         "37 36 0:33 /docker/abc /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct"},
        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "150000"},
        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "50000"}};
    EXPECT_EQ(quota_of(files), 3);
    files["sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us"] = "-1";
    EXPECT_EQ(quota_of(files), std::nullopt);
}

TEST(Team, ShrinksWhileItWaitsForOneMemberAndLaterGrowsAgain) {
    std::thread([] {
        EXPECT_EQ(usable_threads(2), 2);
        for (int call = 0; call < 1000 && usable_threads(2) == 2; ++call) {
            run_team(2, [](int member) { pause_for(member * 5e-3); });
        }
        EXPECT_EQ(usable_threads(2), 1);
        for (int look = 0; look < 600 && usable_threads(2) == 1; ++look) pause_for(0.1);
        EXPECT_EQ(usable_threads(2), 2);
    }).join();
}

}  // namespace
}  // namespace flowisle
