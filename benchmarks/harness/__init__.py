"""Time the reference against its peers, each side in a process and an environment of its own.

To add a comparison, write a module in `benchmarks/cases` with a list `CASES`:

    def ours(size: int, data: Path) -> Run:
        from course.transforms import box_muller            # Set-up is not timed,
        return lambda seed: box_muller(size, np.random.default_rng(seed))       # and the run is.

    def theirs(size: int, data: Path) -> Run: ...

    def check(ours: list, theirs: list) -> None:            # One answer from each repeat.
        agreement.same_law(np.concatenate(ours), np.concatenate(theirs))

    peer = Peer("scipy", "samplers", theirs)
    CASES = [Case("normal", "Normal draws", 10**5, ours, [peer], check, target=2)]

Every side imports the module, so its top imports only numpy and this package. A run is called many
times, each with a new seed, and must do the whole job each time. Its answer is made of numbers,
arrays, lists and dicts. To keep a summary's cost out of the time, return a function of no arguments
that gives the answer. Cases that differ by an option share a side through `functools.partial`.

The environment NAME is `benchmarks/peers/NAME.txt`. It is installed without dependencies, so it
pins all that the peer imports, and nothing else. A comparison that is no ratio of times is a
`Script` in `CASES`.
"""

from benchmarks.harness import agreement
from benchmarks.harness.case import Case, Peer, Run, Script

__all__ = ["Case", "Peer", "Run", "Script", "agreement"]
