//! Each particle sends out one ball, and the balls bounce round the shape for ever.

const GOAL = "none";
const STATE = #{ turn: 0, role: "even" };

fn wake(me) {
    me.send(me.ports[0], "ball", #{ bounces: 0 });
}

fn receive(me, message) {
    let ports = me.ports;
    let place = ports.index_of(message.port);
    let bounces = (message.bounces + 1) % 3;
    if bounces == 0 {
        me.turn = (me.turn + 1) % 2;
        me.role = if me.turn == 0 { "even" } else { "odd" };
    }
    me.send(ports[(place + 1) % ports.len()], "ball", #{ bounces: bounces });
}
