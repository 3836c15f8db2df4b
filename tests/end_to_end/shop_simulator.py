"""A shop floor that advances one unit of time at a go. It shares no formula with flowisle."""

import copy
from fractions import Fraction


class Simulator:
    """Jobs and machines count from 0."""

    def __init__(self, processing, sequence, release=None):
        self.machines = len(processing[0])
        self.processing = [list(row) for row in processing]
        self.sequence = list(sequence)
        self.ready = list(release or [0] * len(processing))
        self.now = 0
        self.down = set()  # (machine, t): no work from t to t + 1
        self.start, self.end, self.worked = {}, {}, {}
        self.served = [0] * self.machines

    def tick(self):
        for machine in range(self.machines):
            while self.served[machine] < len(self.sequence):
                job = self.sequence[self.served[machine]]
                operation = (job, machine)
                free = self.end.get((job, machine - 1)) if machine else self.ready[job]
                if (machine, self.now) in self.down or free is None or free > self.now:
                    break
                self.start.setdefault(operation, self.now)
                if self.processing[job][machine] == 0:
                    self.end[operation] = self.now
                    self.served[machine] += 1
                    continue
                self.worked[operation] = self.worked.get(operation, 0) + 1
                if self.worked[operation] == self.processing[job][machine]:
                    self.end[operation] = self.now + 1
                    self.served[machine] += 1
                break
        self.now += 1

    def run_until(self, time):
        while self.now < time:
            self.tick()

    def finished(self, sequence=None):
        """A copy that has run to its end, with no further events."""
        future = copy.copy(self)
        for name in ("start", "end", "worked", "served"):
            setattr(future, name, getattr(self, name).copy())
        future.sequence = self.sequence if sequence is None else sequence
        while future.served[-1] < len(future.sequence):
            future.tick()
        return future

    def makespan(self):
        return max(self.end.values(), default=0)

    def started(self):
        return [job for job in self.sequence if (job, 0) in self.start]

    def waiting(self):
        return self.sequence[len(self.started()) :]

    def apply(self, event):
        """Says whether the event took effect."""
        if event["type"] == "arrival":
            self.sequence.append(len(self.processing))
            self.processing.append(event["processing"])
            self.ready.append(self.now)
        elif event["type"] == "breakdown":
            self.down |= {(event["machine"] - 1, self.now + t) for t in range(event["duration"])}
        else:
            job = event["job"] - 1 if "job" in event else next(iter(self.waiting()), None)
            if job not in self.waiting():
                return False
            self.ready[job] = max(self.ready[job], self.now + event["duration"])
        return True

    def judge(self, sequence, promised, alpha, tolerance):
        """The makespan, the instability and Z of carrying on with this sequence."""
        future = self.finished(sequence)
        moved = sum(abs(future.start[key] - promised[key]) > tolerance for key in promised)
        fixed = self.finished(self.started()).makespan()
        lower = fixed + sum(self.processing[job][-1] for job in self.waiting())
        upper = max(
            [fixed, self.now] + [self.ready[job] for job in self.waiting()] + [t + 1 for _, t in self.down]
        ) + sum(sum(self.processing[job]) for job in self.waiting())
        late = Fraction(future.makespan() - lower, upper - lower) if upper > lower else 0
        z = alpha * late + (1 - alpha) * Fraction(moved, len(sequence) * self.machines)
        return future.makespan(), moved, z
