use std::collections::BTreeSet;

use super::*;
use crate::{
    history::{Action, DEFAULT_BUDGET},
    observe::{Algorithm, Setup},
    scene::gallery,
};

fn figure_1(algorithm: Algorithm) -> Timeline {
    let scene = gallery::find("figure-1").unwrap();
    Timeline::new(
        Setup {
            scene,
            algorithm,
            ..Setup::default()
        },
        DEFAULT_BUDGET,
    )
    .unwrap()
}

/// The first message from a step on whose words begin so.
fn find(run: &mut Timeline, from: u64, words: &str) -> Hop {
    (from..)
        .find_map(|step| {
            run.seek(step);
            assert!(!run.is_at_end(), "there is no {words}");
            let sent =
                |one: Activation| (0..one.sent.len()).map(move |place| Hop::sent_by(&one, place));
            run.view()
                .activations()
                .flat_map(sent)
                .find(|hop| hop.text.starts_with(words))
        })
        .unwrap()
}

/// Every hop up to the trail's end, and why it ends.
fn walk(
    hop: Hop,
    run: &mut Timeline,
    aim: fn(&mut Trail, &mut Timeline),
) -> (Vec<Hop>, Option<End>) {
    let (mut trail, mut hops) = (Trail::new(hop.clone()), vec![hop]);
    while hops.len() < 150 {
        aim(&mut trail, run);
        loop {
            let arrival = run.finish();
            match trail.arrive(run, &arrival) {
                Ok(true) => {}
                Ok(false) => break,
                Err(end) => return (hops, Some(end)),
            }
        }
        run.finish();
        assert_eq!(run.step(), trail.hop().sent);
        hops.push(trail.hop().clone());
    }
    (hops, None)
}

fn is_a_path(hops: &[Hop]) -> bool {
    hops.windows(2)
        .all(|pair| pair[0].to == pair[1].from && pair[0].sent <= pair[1].sent)
}

#[test]
fn a_label_goes_round_its_ring_unchanged_and_back_the_same_way() {
    let (mut run, mut longest) = (figure_1(Algorithm::default()), 0);
    for from in [2500, 3000, 5000, 7000] {
        let start = find(&mut run, from, "Label");
        let (hops, end) = walk(start.clone(), &mut run, Trail::forward);
        assert!(
            is_a_path(&hops) && hops.iter().all(|hop| hop.text == start.text),
            "{hops:?}"
        );
        assert!(
            matches!(end, Some(End::Dropped | End::Absorbed) | None),
            "{end:?}"
        );
        let (back, end) = walk(hops[hops.len() - 1].clone(), &mut run, Trail::back);
        assert!(back.iter().take(hops.len()).eq(hops.iter().rev()));
        assert!(back.iter().all(|hop| hop.text == start.text) && end == Some(End::Original));
        longest = longest.max(back.len());
    }
    assert!(longest > 40, "{longest}");
}

#[test]
fn a_boundary_message_goes_round_its_boundary() {
    let mut run = figure_1(Algorithm::default());
    let start = find(&mut run, 0, "Competition");
    let (hops, _) = walk(start, &mut run, Trail::forward);
    let outward: Vec<_> = hops
        .iter()
        .take_while(|hop| hop.text.starts_with("Competition"))
        .collect();
    let visited: BTreeSet<_> = outward.iter().map(|hop| hop.to).collect();
    assert!(is_a_path(&hops) && visited.len() > 1, "{hops:?}");
    let (back, _) = walk(outward[outward.len() - 1].clone(), &mut run, Trail::back);
    assert!(
        back.iter()
            .take(outward.len())
            .eq(outward.into_iter().rev())
    );
}

#[test]
fn a_trail_holds_in_the_other_world_too() {
    let mut run = figure_1(Algorithm::named("randomised", None).unwrap());
    let start = find(&mut run, 0, "");
    let (hops, _) = walk(start, &mut run, Trail::forward);
    assert!(hops.len() > 3 && is_a_path(&hops), "{hops:?}");
}

#[test]
fn a_trail_ends_at_a_lost_message_and_at_the_first() {
    let mut run = figure_1(Algorithm::default());
    let hop = find(&mut run, 0, "Hello");
    assert_eq!(
        walk(hop.clone(), &mut run, Trail::back).1,
        Some(End::Unprompted)
    );
    run.seek(hop.sent);
    let port = run.view().inbox(hop.to)[hop.place_in_inbox(run.view()).unwrap()].port;
    run.intervene(Action::Lose(
        run.view().network().shape.cell(hop.to),
        port.index(),
    ));
    assert_eq!(walk(hop, &mut run, Trail::forward).1, Some(End::NeverTaken));
}
