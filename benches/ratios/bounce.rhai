//! Each particle throws a ball to each neighbour, and the balls bounce to and fro for ever.

const GOAL = "none";
const STATE = #{ turn: 0, role: "even" };

fn wake(me) {
    for port in me.ports { me.send(port, "ball", #{ bounces: 0 }); }
}

fn receive(me, message) {
    let bounces = (message.bounces + 1) % 3;
    if bounces == 0 {
        me.turn = (me.turn + 1) % 2;
        me.role = if me.turn == 0 { "even" } else { "odd" };
    }
    me.send(message.port, "ball", #{ bounces: bounces });
}
