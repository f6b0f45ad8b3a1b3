//! What the signs in a picture mean.

use hexx::Vec2;

use super::{
    Frame, Ink, Look, Overlay, Picture, Style, Subject, Symbol, boundaries, edges, messages,
    movement, particles, scheduling,
};
use crate::{
    grid::{Direction, EdgeColour, ParticleId},
    observe::{EventKind, Execution, view::BoundaryMark},
    protocol::{Goal, KindId, Role},
};

/// A sign that fits a square of side 0.6 round the origin, and its meaning.
pub(crate) struct Entry {
    pub(crate) sign: Picture,
    pub(crate) meaning: String,
}

/// What to list beyond the signs that are in sight.
#[derive(Clone, Default)]
pub(crate) struct Extras {
    pub(crate) kinds: Vec<KindId>,
    /// All that may come in sight, for a legend that must not change.
    pub(crate) everything: bool,
    /// Steps fly past, so none is marked.
    pub(crate) is_fast: bool,
    /// Nothing that is only expected, since a lesson's text needs the room.
    pub(crate) is_spare: bool,
}

/// A legend in the making, with what decides its entries.
pub(crate) struct Legend<'a> {
    pub(crate) subject: Subject<'a>,
    pub(crate) look: &'a Look,
    /// Empty when the view is too far out for small signs.
    pub(crate) in_sight: Vec<ParticleId>,
    pub(crate) lists_everything: bool,
    entries: Vec<Entry>,
}

impl Legend<'_> {
    /// `draw` draws the sign round the origin, within a square of side 0.6.
    pub(crate) fn add(&mut self, meaning: impl Into<String>, draw: impl FnOnce(&mut Picture)) {
        let mut sign = Picture::default();
        draw(&mut sign);
        self.entries.push(Entry {
            sign,
            meaning: meaning.into(),
        });
    }

    /// For a sign that goes round a particle, and would touch its neighbours in the legend.
    pub(super) fn add_smaller(&mut self, meaning: &str, draw: fn(&mut Picture, Vec2)) {
        let mut large = Picture::default();
        draw(&mut large, Vec2::ZERO);
        self.add(meaning, |sign| sign.place(large, 0.72, Vec2::ZERO));
    }
}

pub(crate) const WEST: Vec2 = Vec2::new(-0.26, 0.0);
pub(crate) const EAST: Vec2 = Vec2::new(0.26, 0.0);

pub(crate) fn edge(sign: &mut Picture, colour: EdgeColour) {
    sign.segment(edges::edge_style(colour, 1.3), WEST, EAST);
}

/// The kinds of message that a frame shows, each once.
pub(crate) fn kinds_in_sight(subject: Subject, frame: Frame) -> Vec<KindId> {
    let Some(view) = subject
        .view()
        .filter(|_| frame.pixels >= messages::FROM_PIXELS)
    else {
        return Vec::new();
    };
    let mail = subject
        .visible(frame)
        .into_iter()
        .flat_map(|(particle, _)| view.inbox(particle));
    mail.map(|mail| mail.kind)
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .collect()
}

pub(crate) fn entries(subject: Subject, frame: Frame, look: &Look, extras: &Extras) -> Vec<Entry> {
    let visible = if frame.pixels >= messages::FROM_PIXELS {
        subject.visible(frame)
    } else {
        Vec::new()
    };
    let seer = subject.seer(look);
    let in_sight = visible
        .into_iter()
        .map(|(particle, _)| particle)
        .filter(|&one| seer.is_none_or(|seer| seer == one));
    let mut legend = Legend {
        subject,
        look,
        in_sight: in_sight.collect(),
        lists_everything: extras.everything,
        entries: Vec::new(),
    };
    if subject.has_common_direction() && seer.is_none() && !look.is_plain {
        let is_there = |&colour: &EdgeColour| {
            !extras.is_spare || subject.moves() || subject.shape().count_edges(colour) > 0
        };
        for colour in EdgeColour::ALL.into_iter().filter(is_there) {
            legend.add(format!("{} edge", colour.name()), |sign| edge(sign, colour));
        }
    } else if seer.is_none() && look.is_plain {
        legend.add("edge", |sign| {
            sign.segment(edges::plain_style(1.3), WEST, EAST)
        });
    }
    if let Subject::Run(execution) = subject {
        add_run(&mut legend, execution, frame, look, extras);
    }
    let shows = |overlay| frame.pixels >= messages::FROM_PIXELS && look.overlays.has(overlay);
    if shows(Overlay::CHIRALITY) && frame.pixels >= particles::CHIRALITY_FROM_PIXELS {
        legend.add("its chirality", |sign| {
            particles::body(sign, Vec2::ZERO, Role::Follower);
            particles::turning(sign, Vec2::ZERO, Default::default(), 1.6);
        });
    }
    if shows(Overlay::CHIRALITY) && particles::shows_compass(subject, look) {
        legend.add("its own port 0", |sign| {
            particles::compass(sign, Vec2::ZERO, Vec2::X);
            particles::body(sign, Vec2::ZERO, Role::Follower);
        });
    }
    if subject
        .scene()
        .obstacles
        .iter()
        .any(|&cell| frame.shows(cell))
    {
        let style = Style::fill("obstacle", Ink::Obstacle);
        legend.add("obstacle", |sign| {
            sign.symbol(style, Symbol::Hexagon, Vec2::ZERO, 0.2 * Vec2::X)
        });
    }
    if subject.has_common_direction() && !(extras.is_spare && legend.entries.len() > 3) {
        legend.add("East, for everyone", |sign| {
            sign.segment(
                Style::stroke("east line", Ink::Faint, 0.035),
                WEST,
                0.2 * Vec2::X,
            );
            sign.symbol(
                Style::fill("east", Ink::Faint),
                Symbol::Arrowhead,
                0.18 * Vec2::X,
                0.1 * Vec2::X,
            );
        });
    }
    legend.entries
}

fn add_run(legend: &mut Legend, execution: &Execution, frame: Frame, look: &Look, extras: &Extras) {
    let (subject, view, algorithm) = (
        Subject::Run(execution),
        execution.view(),
        &execution.setup().algorithm,
    );
    let (is_near, seer) = (frame.pixels >= messages::FROM_PIXELS, subject.seer(look));
    let shows = |overlay| is_near && look.overlays.has(overlay);
    let raises = |kind| algorithm.description.events.contains(&kind);
    let (description, looks_ahead) = (&algorithm.description, !(extras.is_spare && is_near));
    let may_come = |kind| extras.everything && raises(kind);
    let visible = legend.in_sight.clone();
    let in_sight = || visible.iter().copied();

    if subject.moves() {
        legend.add("tail cell and head cell", movement::expanded);
    }
    if let Some(name) = algorithm.description.ground.filter(|_| {
        look.overlays.has(Overlay::COMPONENTS) && (extras.everything || !view.ground().is_empty())
    }) {
        legend.add(name, |sign| movement::ground(sign, 0.24));
    }
    let has_arrows = || {
        (extras.everything && algorithm.description.ground.is_some())
            || in_sight().any(|particle| view.parent(particle).is_some())
    };
    if shows(Overlay::TREE) && ((description.grows_trees && looks_ahead) || has_arrows()) {
        legend.add("towards the parent", |sign| {
            edges::arrow(sign, Vec2::ZERO, Vec2::X, 1.4)
        });
    }
    let expects_leader =
        looks_ahead && (description.goal == Goal::Leader || raises(EventKind::LEADER));
    let leader = in_sight().find(|&particle| view.role(particle) == Role::Leader);
    let is_last = leader.map(|leader| !subject.has_rival(leader));
    if extras.everything && expects_leader || is_last == Some(false) || (expects_leader && !is_near)
    {
        legend.add("leader", |sign| {
            particles::body(sign, Vec2::ZERO, Role::Leader)
        });
    }
    if expects_leader || is_last == Some(true) {
        legend.add_smaller("last leader left", particles::last_leader);
    }
    for (role, meaning, is_expected) in [
        (
            Role::Candidate,
            algorithm.role_name(Role::Candidate),
            extras.everything && description.candidate.is_some(),
        ),
        (Role::Root, "walker", may_come(EventKind::RETIREMENT)),
        (
            Role::Retired,
            "retired",
            may_come(EventKind::RETIREMENT) || (!is_near && raises(EventKind::RETIREMENT)),
        ),
        (
            Role::Withdrawn,
            "withdrawn",
            may_come(EventKind::WITHDRAWAL),
        ),
    ] {
        if is_expected || in_sight().any(|particle| view.role(particle) == role) {
            legend.add(meaning, |sign| particles::body(sign, Vec2::ZERO, role));
        }
    }
    (subject.pictures().marks.explain)(legend);
    scheduling::explain(legend, view);
    if in_sight().any(|particle| view.has_crashed(particle)) {
        legend.add_smaller("crashed", particles::crashed);
    }
    if shows(Overlay::BOUNDARIES) {
        let is_drawn = extras.everything
            || in_sight().any(|particle| !view.boundary_marks(particle, look.round).is_empty());
        let style = Style::stroke("stretch", Ink::Boundary, 0.045);
        legend.add(
            if is_drawn {
                "stretch"
            } else {
                "stretch: none now"
            },
            |sign| sign.segment(style, WEST, EAST),
        );
        for (count, meaning) in [(None, "turn, in sixths"), (Some(2), "head, with count")]
            .into_iter()
            .filter(|_| is_drawn)
        {
            let (from, to, sweep) = (Direction::West, Direction::East, look.round);
            let mark = BoundaryMark {
                from,
                to,
                sweep,
                turn: 1,
                count,
                elected: false,
                tail: false,
            };
            legend.add(meaning, |sign| {
                let mut small = Picture::default();
                boundaries::badge(&mut small, mark, 1.0);
                sign.place(small, 1.8, Vec2::ZERO);
            });
        }
    }
    for overlay in subject
        .pictures()
        .overlays
        .iter()
        .filter(|&&overlay| shows(overlay))
    {
        (overlay.marks.explain)(legend);
    }
    if !shows(Overlay::MESSAGES) {
        return;
    }
    if extras.everything || (seer.is_none() && execution.step() > 0 && !extras.is_fast) {
        legend.add_smaller("just activated", particles::glow);
    }
    if subject.moves() && (extras.everything || (!extras.is_fast && !view.handovers().is_empty())) {
        legend.add_smaller("cell handed over", movement::handover);
    }
    let waiting: Vec<_> = in_sight()
        .flat_map(|particle| view.inbox(particle))
        .map(|mail| mail.kind)
        .collect();
    for (place, kind) in algorithm.description.message_kinds() {
        let is_listed =
            extras.everything || waiting.contains(&place) || extras.kinds.contains(&place);
        if is_listed && !look.hidden_kinds.contains(&place) {
            legend.add(&kind.name, |sign| {
                messages::envelope(sign, -0.04 * Vec2::X, Vec2::X, kind.letter, 1.7, true)
            });
        }
    }
}
