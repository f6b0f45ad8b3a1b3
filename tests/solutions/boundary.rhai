const NEEDS = ["seed", "common chirality"];
const STATE = #{ role: "undecided", first: () };

fn wake(me) {
    if !me.is_seed { return; }
    if me.ports.len() % 6 == 0 {
        me.role = "leader";
        return;
    }
    let empty = 0;
    while empty in me.ports { empty += 1; }
    me.first = next(me, empty);
    me.send(me.first, "walk");
}

fn receive(me, message) {
    let port = next(me, message.port);
    if port == me.first {
        me.role = "leader";
        return;
    }
    if !me.is_seed { me.role = "visited"; }
    me.send(port, "walk");
}

fn next(me, port) {
    loop {
        port = (port + 1) % 6;
        if port in me.ports { return port; }
    }
}
