//! Particles with no names toss coins until no two neighbours have the same colour.

const NEEDS = ["memory", "coins"];
const STATE = #{ colour: 0 };

// One more than a particle can have neighbours, so one is always free.
const COLOURS = 7;

/// A particle that has a neighbour's colour picks another at random.
fn act(me) {
    for port in me.ports {
        if me.at(port).colour == me.colour {
            me.colour = me.random(COLOURS);
            return;
        }
    }
}

/// At silence neighbours differ.
fn finally_neighbours_differ(world) {
    for particle in world.particles {
        for port in particle.ports {
            if particle.at(port).colour == particle.colour {
                return false;
            }
        }
    }
    true
}
