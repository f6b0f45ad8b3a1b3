//! Looking for the smallest shape on which a protocol fails, in slices that a page can put down.

use super::{Case, Progress, shapes_up_to, verify::cases_of};
use crate::{
    Seed,
    engine::SchedulerKind,
    observe::{Algorithm, Failure},
    random::Random,
};

/// There are 4,711 shapes of up to this many particles.
pub(crate) const LARGEST: usize = 7;
/// A shape with more particles is tried with two assignments of chiralities, and not with all.
const THOROUGH: usize = 3;

/// Smaller shapes come first, and so do plainer schedules. It gives `None` too if it is cancelled.
pub(crate) async fn smallest_failure(
    algorithm: &Algorithm,
    progress: &Progress,
) -> Option<(Case, Failure)> {
    let shapes = shapes_up_to(LARGEST);
    progress.expect(shapes.len() as u64);
    let mut random = Random::new(Seed(0));
    for cells in shapes {
        let cases = cases_of(algorithm, &cells, &mut random);
        let assignments: Vec<_> = cases.chunks(SchedulerKind::ALL.len()).collect();
        let other = random.below(assignments.len());
        let is_tried = |place: usize| cells.len() <= THOROUGH || place == 0 || place == other;
        for case in (0..assignments.len())
            .filter(|&place| is_tried(place))
            .flat_map(|place| assignments[place])
        {
            if !progress.goes_on().await {
                return None;
            } else if algorithm.objection(&case.setup.scene).is_none()
                && let Ok((_, Some(failure))) = case.run(progress).await
            {
                return Some((case.clone(), failure));
            }
        }
        progress.add(1);
    }
    None
}

/// When so many shapes have been tried, all of up to this many particles have.
pub(crate) fn size_covered(shapes: u64) -> usize {
    let next = shapes_up_to(LARGEST).into_iter().nth(shapes as usize);
    next.map_or(LARGEST, |cells| cells.len() - 1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_size_is_covered_with_its_last_shape() {
        assert_eq!(
            [0, 1, 14, 15, 4711].map(super::size_covered),
            [0, 1, 2, 3, 7]
        );
    }
}
