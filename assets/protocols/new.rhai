//! Say here what the protocol does.

// What the particles may assume, such as "seed" or "memory".
const NEEDS = [];
// All that a particle remembers.
const STATE = #{ role: "undecided" };

fn wake(me) {
    for port in me.ports { me.send(port, "hello"); }
}

fn receive(me, message) {
    me.role = "greeted";
}
