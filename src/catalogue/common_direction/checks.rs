//! The paper's results, each as a check.

use crate::{catalogue::stretches, observe::Check};

pub(super) const CHIRALITY: Check = Check::always(
    "chirality-learnt",
    "Neighbours learn whether their chiralities agree, except across a dark-blue edge.",
)
.citing("Notes 1 to 3");
pub(super) const LIGHT_BLUE: Check = Check::always(
    "light-blue-on-one-boundary",
    "A light-blue edge lies on exactly one boundary.",
)
.citing("Note 4");
pub(super) const TWO_BOUNDARIES: Check = Check::always(
    "two-boundaries-at-most",
    "A particle finds all its boundaries, and they are at most two.",
)
.citing("Note 5");
const ON_BOUNDARY: Check = stretches::ON_BOUNDARY.citing("Theorem 2");
pub(super) const SYMMETRY: Check = Check::always(
    "symmetric-heads",
    "Each way round elects 1, 2, 3 or 6 heads, evenly spaced round the outer boundary, and \
     each knows how many.",
)
.citing("Lemma 1");
pub(super) const ID_RULE: Check = Check::always(
    "one-head-each-way",
    "The ID rule keeps the same one head, whichever head applies it.",
)
.citing("Lemma 2");
pub(super) const MEETING: Check = Check::always(
    "one-head-wins",
    "Of the two heads that are left, exactly one becomes the leader.",
)
.citing("Lemma 3");
pub(super) const ONE_ROOT: Check = Check::always(
    "one-grey-root",
    "Each grey component elects one root, on its outer boundary.",
)
.citing("Theorem 3");
pub(super) const LABELS: Check = Check::always(
    "labels-match-trees",
    "Labels describe real trees, and the ring delivers them in tour order.",
)
.citing("Lemma 4");
pub(super) const COMPARISONS: Check = Check::always(
    "comparisons-correct",
    "Both ends of an edge learn which encoding is the greater, and read no further than the \
     first difference.",
)
.citing("Lemma 5");
pub(super) const MERGES: Check = Check::always(
    "merges-keep-trees",
    "A merge makes one tree with one root out of two components.",
)
.citing("Lemma 6");
pub(super) const INTERNAL_ALONE: Check = Check::always(
    "internal-edge-alone",
    "While an edge inside a component is active, no other edge of it is.",
)
.citing("Lemma 7");
pub(super) const ALL_INTERNAL: Check = Check::at_silence(
    "all-edges-internal",
    "At silence no dark-blue edge lies between two components.",
)
.citing("Lemma 8");
pub(super) const ONE_LEADER: Check = Check::at_silence(
    "one-leader",
    "At silence there is one leader and one spanning tree.",
)
.citing("Theorem 4");
pub(super) const MODEL: Check = Check::always(
    "matches-model",
    "Comparisons and merges are those that the centralised model predicts.",
);

/// In the paper's order.
pub(super) const ALL: &[Check] = &[
    CHIRALITY,
    LIGHT_BLUE,
    TWO_BOUNDARIES,
    ON_BOUNDARY,
    SYMMETRY,
    ID_RULE,
    MEETING,
    ONE_ROOT,
    LABELS,
    COMPARISONS,
    MERGES,
    INTERNAL_ALONE,
    ALL_INTERNAL,
    ONE_LEADER,
    MODEL,
];
