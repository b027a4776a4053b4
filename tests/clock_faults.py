"""Clocks that go wrong: each maps a device's true seconds since the fault to its error."""


def step(seconds):
    return lambda since: seconds


def drift(rate, lasting=float("inf")):
    """A rate of −1 stands still."""
    return lambda since: rate * min(since, lasting)


def stairs(seconds, every):
    return lambda since: seconds * (1 + since // every)


def rewrite(workstation, role, change, after=0.0):
    """From `after` seconds on, each sample of `role` becomes `change(sample, seconds since)`."""
    loop = workstation.runtime.loop
    driver, start = loop.bench.link(role).driver, loop.now + after
    read, first = driver.read, []

    def faulty(now):
        samples = read(now)
        if now < start or not samples:
            return samples
        first[:] = first or [samples[0].device_time]
        return [change(each, each.device_time - first[0]) for each in samples]

    driver.read = faulty


def upset_clock(workstation, role, error, after=0.0):
    """The clock of the device that fills `role`, in all of its streams."""

    def change(sample, since):
        return sample._replace(device_time=sample.device_time + error(since))

    rewrite(workstation, role, change, after)
