"""What a claim declares of its own proof, copied into its result."""

from msgspec.structs import replace

from boundcheck.declaring.chain import Chain, rules_of
from boundcheck.declaring.claim import Claim
from boundcheck.formulas.formula import Formula
from boundcheck.proofs.terms import coordinates
from boundcheck.results import ClaimResult
from boundcheck.results.proofs import ChainText


def with_proof(claim: Claim, result: ClaimResult) -> ClaimResult:
    """The result with the claim's argument in words, and with its chain if it is proved."""
    if result.scope == "proved" and isinstance(claim.chain, Chain):
        chain = chain_text(claim.chain)
        start = dict(zip(chain.state, coordinates(chain.start), strict=True))
        drifts = [
            replace(drift, at_start=Formula(drift.potential).with_(start).source)
            for drift in result.drifts
        ]
        result = replace(result, chain=chain, drifts=drifts)
    return replace(result, argument=claim.argument)


def chain_text(chain: Chain) -> ChainText:
    rules = rules_of(chain)
    assert rules
    return ChainText(
        state=list(rules.coordinates),
        states=chain.states,
        start=", ".join(coordinates(str(chain.start))),
        target=chain.target,
        cases={
            case.condition.source: [
                (", ".join(coordinates(m.source)), m.chance.source) for m in case.moves
            ]
            for case in rules.cases
            if rules.regions[case]  # one that lies in the target would read as a false condition
        },
        given=chain.given,
        whole=[name for name in rules.parameters if name in rules.whole],
        real=[name for name in rules.parameters if name not in rules.whole],
        meanings={name: chain.meanings[name] for name in rules.names if name in chain.meanings},
    )
