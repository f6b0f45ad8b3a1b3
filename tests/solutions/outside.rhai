const NEEDS = ["seed", "common chirality"];
const STATE = #{ open: [], known: [], parent: (), tried: [], is_reached: false, start: () };

fn wake(me) {
    if me.ports.is_empty() {
        me.open = [0, 1, 2, 3, 4, 5];
    } else if me.is_seed {
        me.is_reached = true;
        go_on(me);
    }
}

fn receive(me, message) {
    switch message.kind {
        "token" if me.is_reached => me.send(message.port, "back"),
        "token" => {
            me.is_reached = true;
            me.parent = message.port;
            go_on(me);
        }
        "back" => go_on(me),
        "sum" if message.port == me.start => tell(me, message.port, message.sum == 1),
        "sum" => add(me, message.port, message.sum),
        "tell" if message.port == me.start => {
            me.start = ();
            go_on(me);
        }
        "tell" => tell(me, message.port, message.is_outside),
    }
}

// With the token: settle each boundary here, and then try each neighbour.
fn go_on(me) {
    for port in me.ports {
        if (port + 1) % 6 !in me.ports && port !in me.known {
            me.start = port;
            add(me, port, 0);
            return;
        }
    }
    for port in me.ports {
        if port != me.parent && port !in me.tried {
            me.tried.push(port);
            me.send(port, "token");
            return;
        }
    }
    if me.parent != () { me.send(me.parent, "back"); }
}

// The empty ports that follow an occupied one.
fn gap(me, port) {
    let empty = [];
    while (port + empty.len() + 1) % 6 !in me.ports {
        empty.push((port + empty.len() + 1) % 6);
    }
    empty
}

fn add(me, port, sum) {
    let width = gap(me, port).len();
    me.send(port + width + 1, "sum", #{ sum: (sum + width - 2) % 5 });
}

fn tell(me, port, is_outside) {
    let empty = gap(me, port);
    me.known.push(port);
    if is_outside { me.open += empty; }
    me.send(port + empty.len() + 1, "tell", #{ is_outside: is_outside });
}
