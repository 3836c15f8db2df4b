// A new problem: the makespan of a flowshop without buffers. A job that is done blocks its machine
// until the next machine is free.
#pragma once

#include <flowisle/problems/flowshop.hpp>

#include <algorithm>
#include <vector>

namespace myshop {

using namespace flowisle;

class Blocking final : public Flowshop {
public:
    using Flowshop::Flowshop;

    // This is all that the algorithms need.
    Cost cost(Jobs sequence) const override {
        return Cost::of(play(sequence, [](Job, int, Time) {}));
    }

    // This is for timetables and Gantt charts.
    Schedule schedule(Jobs sequence) const override {
        Schedule timetable = Flowshop::schedule(sequence);
        play(sequence, [&](Job job, int machine, Time start) {
            timetable.operations[job][machine] = {start, start + instance().time(job, machine)};
        });
        return timetable;
    }

private:
    // Tells `visit` when each operation starts, and returns the makespan.
    template <class Visit>
    Time play(Jobs sequence, Visit visit) const {
        const int machines = instance().machines;
        // The exit, past the last machine, is always free.
        std::vector<Time> free_at(machines + 1);
        for (const Job job : sequence) {
            Time now = free_at[0];
            for (int machine = 0; machine < machines; ++machine) {
                visit(job, machine, now);
                now = std::max(now + instance().time(job, machine), free_at[machine + 1]);
                free_at[machine] = now;
            }
        }
        return free_at[machines - 1];
    }
};

}  // namespace myshop
