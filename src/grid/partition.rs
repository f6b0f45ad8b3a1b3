//! Dividing particles into connected parts.

use std::sync::OnceLock;

use super::ParticleId;

/// A division of the particles into parts, numbered in the order of their first particles.
#[derive(Clone, Debug, Default)]
pub struct Partition {
    part_of: Vec<u32>,
    parts: usize,
    /// Listed only when asked for: drawing needs a new partition at every stroke, and no lists.
    members: OnceLock<Vec<Vec<ParticleId>>>,
}

impl Partition {
    /// The parts that these links leave, by union-find. Every pointer leads to an earlier particle.
    pub(super) fn new(particles: usize, links: impl Iterator<Item = [ParticleId; 2]>) -> Self {
        let mut up: Vec<u32> = (0..particles as u32).collect();
        for ends in links {
            let [one, other] = ends.map(|end| {
                let mut at = end.index();
                while up[at] as usize != at {
                    up[at] = up[up[at] as usize];
                    at = up[at] as usize;
                }
                at
            });
            up[one.max(other)] = one.min(other) as u32;
        }
        let mut parts = 0;
        for at in 0..particles {
            let is_first = up[at] as usize == at;
            up[at] = if is_first {
                parts as u32
            } else {
                up[up[at] as usize]
            };
            parts += usize::from(is_first);
        }
        Self {
            part_of: up,
            parts,
            members: OnceLock::new(),
        }
    }

    /// The number of parts.
    pub fn len(&self) -> usize {
        self.parts
    }

    /// Whether there is no part, as for an empty shape.
    pub fn is_empty(&self) -> bool {
        self.parts == 0
    }

    /// The number of the part that holds a particle.
    pub fn part_of(&self, particle: ParticleId) -> usize {
        self.part_of[particle.index()] as usize
    }

    /// The particles of a part, in order.
    pub fn members(&self, part: usize) -> &[ParticleId] {
        let list = || {
            let mut members = vec![Vec::new(); self.parts];
            for (at, &part) in self.part_of.iter().enumerate() {
                members[part as usize].push(ParticleId::new(at));
            }
            members
        };
        &self.members.get_or_init(list)[part]
    }
}
