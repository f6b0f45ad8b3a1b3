//! Generated shapes and the gallery.

use amoebot_lab::{
    Seed,
    scene::{Family, gallery},
};

use crate::program::Folder;

#[test]
fn every_family_is_connected_and_has_exactly_its_count() {
    for &family in Family::ALL {
        let largest = if family.size_name() == "count" {
            150
        } else {
            8
        };
        for size in 1..=largest {
            let scene = family.generate(size, Seed(size as u64)).unwrap();
            let cells: std::collections::HashSet<_> =
                scene.particles.iter().map(|particle| particle.at).collect();
            assert_eq!(
                (cells.len(), scene.shape().parts().len()),
                (family.particles(size), 1),
                "{family:?} {size}"
            );
            assert_eq!(
                (scene.particles.len(), &scene),
                (
                    cells.len(),
                    &family.generate(size, Seed(size as u64)).unwrap()
                )
            );
        }
    }
}

#[test]
fn families_have_the_holes_that_their_names_say() {
    let holes = |family: Family, size| family.generate(size, Seed(1)).unwrap().shape().holes();
    assert_eq!(
        [
            holes(Family::Blob, 300),
            holes(Family::Tree, 300),
            holes(Family::Spiral, 4),
            holes(Family::Ring, 4)
        ],
        [0, 0, 0, 1]
    );
    assert!(holes(Family::Porous, 300) > 15);
}

#[test]
fn each_built_in_scene_says_what_to_watch() {
    for name in gallery::names() {
        let scene = gallery::find(name).unwrap();
        assert!(
            !scene.name.is_empty() && scene.description.ends_with(['.', '?']),
            "{name}"
        );
    }
}

#[test]
fn the_slow_family_grows_faster_than_n_squared() {
    let table = Folder::new()
        .run("sweep slow --sizes 57,105 --seeds 1", 0)
        .out;
    let whole_runs = table.lines().filter(|row| row.contains("whole-run"));
    let units: Vec<_> = whole_runs
        .map(|row| row.split(',').nth(6).unwrap())
        .collect();
    // A slope of 2.58, which goes on climbing towards 3.
    assert_eq!(units, ["15975", "77471"]);
    assert_eq!(
        gallery::find("slow").unwrap().particles,
        Family::Slow.generate(2, Seed(5)).unwrap().particles
    );
}
