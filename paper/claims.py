"""The paper's claims, each with the test that decides it and the figures behind the verdict."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from study import Study

NEAR_OPTIMAL = 0.05
SCARCE_POINTS = 3  # the lowest capacities of a sweep count as a small cloud or thin links


class Claim(NamedTuple):
    text: str
    checks: Sequence[bool]
    measured: str

    @property
    def verdict(self) -> str:
        if not self.checks:
            return "undecided"
        if all(self.checks):
            return "holds"
        return "holds in part" if any(self.checks) else "does not hold"


def counts(points: Sequence[int], checks: Sequence[bool]) -> str:
    chosen = [str(point) for point, check in zip(points, checks, strict=True) if check]
    if len(chosen) == len(points):
        return "at every number of users"
    if len(chosen) > 2 and all(checks[: len(chosen)]):
        return f"up to {chosen[-1]} users"
    return f"at {', '.join(chosen)} users" if chosen else "at no number of users"


def timing_claims(users: Study) -> Iterator[Claim]:
    most = users.points[-1]
    proven, runs = users.proven("exact", most), len(users.runs("exact", most))
    yield Claim(
        "The optimum takes too long to be practical",
        # Proofs within seconds refute this, but a want of them does not bear it out.
        [False] if 2 * proven > runs else [],
        f"At {most} users the median run of `exact` takes "
        f"{users.median_seconds('exact', most):.1f} s. It proves {proven} of {runs} instances "
        f"within its limit, and its worst certified gap is "
        f"{max(users.values('gap', 'exact', most)):.1%}",
    )
    slowest = max(users.values("seconds", "wf") + users.values("seconds", "random"))
    yield Claim(
        "`wf` and `random` take under a second",
        [slowest < 1],
        f"Their slowest run takes {1000 * slowest:.1f} ms",
    )
    quicker = [
        users.median_seconds("cloud-only", point) < users.median_seconds("exact", point)
        for point in users.points
    ]
    yield Claim(
        "`cloud-only` is solved sooner than the optimum",
        quicker,
        f"Its median is lower {counts(users.points, quicker)}",
    )


def cloud_only_uses_more(users: Study, text: str, measure: str, rivals: Sequence[str]) -> Claim:
    def is_highest(figure: Callable[[str, str, int], float]) -> list[bool]:
        return [
            all(figure(measure, "cloud-only", at) > figure(measure, rival, at) for rival in rivals)
            for at in users.points
        ]

    def outcome(method: str) -> str:
        return (
            f"admits {users.mean('accepted', method, most):.1f} and uses "
            f"{users.mean(measure, method, most):,.0f}"
        )

    most = users.points[-1]
    highest = max(rivals, key=lambda rival: users.mean(measure, rival, most))
    return Claim(
        text,
        is_highest(users.mean),
        f"True {counts(users.points, is_highest(users.mean))}; per admitted user, "
        f"{counts(users.points, is_highest(users.per_user))}. At {most} users it "
        f"{outcome('cloud-only')}, where `{highest}` {outcome(highest)}",
    )


def cloud_only_claims(users: Study) -> Iterator[Claim]:
    for measure in ["energy", "bandwidth"]:
        text = f"`cloud-only` always uses the most {measure}"
        yield cloud_only_uses_more(users, text, measure, ["exact", "wf", "random"])
        # The paper does not define its random method, so ours must not decide the matter alone.
        text = "The same, leaving out `random`"
        yield cloud_only_uses_more(users, text, measure, ["exact", "wf"])


def nearness(users: Study, method: str, text: str) -> Claim:
    excess = users.excess_energy(method)
    # Adding 0 keeps a rounding error from showing as -0.0%.
    shown_mean = round(statistics.fmean(excess), 3) + 0.0
    return Claim(
        text,
        [statistics.fmean(excess) <= NEAR_OPTIMAL],
        f"It spends {shown_mean:.1%} more energy (at worst {max(excess):.1%}) on the "
        f"{len(excess)} proven instances where it admits as many users. It admits fewer on "
        f"{users.admits_fewer(method)} of {len(users.runs(method))}",
    )


def heuristic_claims(users: Study) -> Iterator[Claim]:
    yield nearness(users, "wf", f"`wf` is near-optimal (within {NEAR_OPTIMAL:.0%})")
    for text, points, sign in [
        ("less bandwidth than the optimum for few users", users.points[:2], -1),
        ("more bandwidth than the optimum for many users", users.points[-2:], 1),
    ]:
        gaps = {point: users.difference("bandwidth", "wf", "exact", point) for point in points}
        yield Claim(
            f"`wf` uses {text}",
            [gap.sign == sign for gap in gaps.values()],
            "`wf` − `exact` is " + " and ".join(f"{gap} at {at} users" for at, gap in gaps.items()),
        )
    for measure in ["energy", "bandwidth"]:
        more = [users.difference(measure, "random", "wf", at).sign > 0 for at in users.points]
        ratios = [
            users.per_user(measure, "random", point) / users.per_user(measure, "wf", point)
            for point in users.points
        ]
        yield Claim(
            f"`random` uses more {measure} than `wf`",
            more,
            f"True {counts(users.points, more)}: {min(ratios):.1f} to {max(ratios):.1f} times "
            "as much for each admitted user",
        )


def admission(study: Study, point: int, methods: Sequence[str]) -> str:
    means = ", ".join(f"`{m}` {study.mean('accepted', m, point):.1f}" for m in methods)
    return f"At {study.setting.replace('.', ' ')} {point}: {means}"


def admits_more_than_cloud_only(study: Study, text: str) -> Claim:
    methods, points = ["exact", "wf", "random"], study.points[:SCARCE_POINTS]
    return Claim(
        text,
        [
            study.difference("accepted", m, "cloud-only", at).sign > 0
            for m in methods
            for at in points
        ],
        ". ".join(admission(study, point, [*methods, "cloud-only"]) for point in points),
    )


def admits_alike(study: Study, text: str, method: str, points: Sequence[int]) -> Claim:
    ratios = {
        point: study.mean("accepted", method, point) / study.mean("accepted", "exact", point)
        for point in points
    }
    return Claim(
        f"{text} (within {NEAR_OPTIMAL:.0%})",
        [ratio >= 1 - NEAR_OPTIMAL for ratio in ratios.values()],
        admission(study, min(ratios, key=ratios.__getitem__), [method, "exact"]),
    )


def capacity_claims(cloud: Study, links: Study) -> Iterator[Claim]:
    means = [cloud.mean("accepted", "cloud-only", point) for point in cloud.points]
    yield Claim(
        "A larger cloud lets `cloud-only` admit more",
        [means == sorted(means) and means[-1] > means[0]],
        f"From {means[0]:.1f} users at capacity {cloud.points[0]} to {means[-1]:.1f} at "
        f"{cloud.points[-1]}",
    )
    for study, scarce in [(cloud, "a small cloud"), (links, "thin links")]:
        text = f"With {scarce}, computing in the network admits more than `cloud-only`"
        yield admits_more_than_cloud_only(study, text)
    for study, kind in [(cloud, "cloud"), (links, "link")]:
        text = f"`wf` admits about as many as the optimum at any {kind} capacity"
        yield admits_alike(study, text, "wf", study.points)
    text = "With wide links, `cloud-only` admits as many as the optimum"
    yield admits_alike(links, text, "cloud-only", links.points[-1:])
    thin = links.points[:SCARCE_POINTS]
    gaps = {point: links.difference("accepted", "random", "wf", point) for point in thin}
    yield Claim(
        "With thin links, `random` admits fewer than `wf`",
        [gap.sign < 0 for gap in gaps.values()],
        "`random` − `wf` is " + ", ".join(f"{gap} at capacity {at}" for at, gap in gaps.items()),
    )


def all_claims(users: Study, cloud: Study, links: Study) -> list[Claim]:
    return [
        *cloud_only_claims(users),
        *heuristic_claims(users),
        *capacity_claims(cloud, links),
        *timing_claims(users),
        nearness(users, "search", "Not in the paper: `search` is near-optimal"),
    ]
