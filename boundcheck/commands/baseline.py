"""What changed since an earlier run."""

from collections.abc import Collection

from boundcheck.results import Change, Results


def changes(old: Results, new: Results, left_out: Collection[str] = ()) -> list[Change]:
    """The ids in `left_out` were not selected for the new run, so they are not gone."""
    before = {claim.id: claim.label for claim in old.claims if claim.id not in left_out}
    after = {claim.id: claim.label for claim in new.claims}
    return [
        Change(id=name, before=before.get(name), after=after.get(name))
        for name in after | before
        if before.get(name) != after.get(name)
    ]
