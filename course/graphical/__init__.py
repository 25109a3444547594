"""Inference in discrete graphical models."""

from course.graphical.adaptive import Adaptation, adapt_proposal, starting_proposal
from course.graphical.cutset import CutsetSample, cutset_importance_sample, cutset_proposal
from course.graphical.cutting import cycle_cutset, w_cutset
from course.graphical.elimination import Bucket, Elimination, TooWideError, eliminate
from course.graphical.evidence import (
    EvidenceNotReachedError,
    count_evidence,
    likelihood_weighted_sample,
    likelihood_weighting,
    rejection_on_evidence,
    uniform_proposal_sample,
)
from course.graphical.exact import exact_sample, log_partition, marginal, marginals
from course.graphical.forward import forward_from_uniforms, forward_sample
from course.graphical.guided import (
    PartitionEstimate,
    estimate_log_partition,
    estimate_marginals,
    guided_sample,
    log_bernstein_interval,
)
from course.graphical.meanfield import MeanField, mean_field
from course.graphical.minibucket import (
    Message,
    MiniBucket,
    MiniBucketElimination,
    weighted_mini_buckets,
)
from course.graphical.ordering import bucket_scopes, induced_width, min_fill_order, table_sizes
from course.graphical.partial import PartialElimination
from course.graphical.posterior import EvidenceCount, FewEffectiveDrawsWarning, PosteriorSample
from course.graphical.propagation import Beliefs, belief_propagation, join_graph_propagation
from course.graphical.proposal import Proposal, Step
from course.models.build import network_from_tables

__all__ = [
    "Adaptation",
    "Beliefs",
    "Bucket",
    "CutsetSample",
    "Elimination",
    "EvidenceCount",
    "EvidenceNotReachedError",
    "FewEffectiveDrawsWarning",
    "MeanField",
    "Message",
    "MiniBucket",
    "MiniBucketElimination",
    "PartialElimination",
    "PartitionEstimate",
    "PosteriorSample",
    "Proposal",
    "Step",
    "TooWideError",
    "adapt_proposal",
    "belief_propagation",
    "bucket_scopes",
    "count_evidence",
    "cutset_importance_sample",
    "cutset_proposal",
    "cycle_cutset",
    "eliminate",
    "estimate_log_partition",
    "estimate_marginals",
    "exact_sample",
    "forward_from_uniforms",
    "forward_sample",
    "guided_sample",
    "induced_width",
    "join_graph_propagation",
    "likelihood_weighted_sample",
    "likelihood_weighting",
    "log_bernstein_interval",
    "log_partition",
    "marginal",
    "marginals",
    "mean_field",
    "min_fill_order",
    "network_from_tables",
    "rejection_on_evidence",
    "starting_proposal",
    "table_sizes",
    "uniform_proposal_sample",
    "w_cutset",
    "weighted_mini_buckets",
]
