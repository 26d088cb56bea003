"""Cases for the rules on the papers' further figures, in the form of `analysis_cases`."""

from knowledge.analysis.facts import Kept, Sample, Width
from knowledge.bias import Tested
from knowledge.facts import Conclusion
from knowledge.little import Implied
from knowledge.quantile import Share, Wanted
from knowledge.selection import Selected
from tests.knowledge.analysis_cases import varied

CASES = {
    "BIAS-01": varied(Tested(rejected=True), rejected=False),
    "BIAS-02": varied(Tested(rejected=False, either=False), rejected=True),
    "BIAS-04": varied(Tested(rejected=False, either=True), either=False),
    "BIAS-03": varied(Tested(effective=49, each_batch=99, skewness=0), effective=50),
    "LITTLE-01": varied(Implied(verdict="reliable", apart=True), apart=False),
    "LITTLE-02": varied(Implied(verdict="reliable", counts=True, ending=True), counts=False),
    "LITTLE-03": (Implied(), Conclusion()),
    "NEXT-06": (Width(), Sample(design="runs"), *varied(Kept(cut=25, kept=75), kept=76)),
    "SELECT-17": varied(Selected(leaders=3, subset=3), subset=2),
    "TAIL-11": (
        Wanted(what="variance"),
        *varied(Share(verdict="reliable", events=999), events=1000),
    ),
    "TAIL-10": varied(Wanted(what="variance"), what="quantile"),
}
