//! Our rules for the assumptions of Dufoulon, Kutten and Moses, and not their algorithm. Ours find
//! the outline's corners by height, and then compare at most six pieces of it. That leaves up to six
//! leaders. On rings, the measured time is linear in the outer boundary.

const NEEDS = ["common chirality"];
const GOAL = "some leader";
const TERMINATES = true;
const STATE = #{ role: "undecided", letter: (), marked: [], entries: [], exits: [], positions: [] };

// A position has nine tracks. The first six are its lanes, one for each way that could be "up".
// Each track holds one item that waits and what it has yet to send, and has one credit.
const NEAR = 6;
const FAR = 7;
const THIRD = 8;
// The most units of depth that one item carries.
const FULL_LOAD = 100;
// A heading counts sixths of a turn, up to three turns.
const ONE_TURN = 6;
const TWO_TURNS = 12;
// It ends a train, and is less than any turn.
const END = -2;

/// For each of six ways that could be "up", a place on a boundary that is higher than its
/// neighbours is a peak, P. It sends a probe along the boundary.
fn wake(me) {
    if me.ports.is_empty() {
        me.marked = [0, 1, 2, 3, 4, 5];
        me.role = "leader";
    }
    // Each run of empty ports is a position on a boundary.
    for entry in me.ports {
        let empty = 0;
        while (entry + empty + 1) % 6 !in me.ports { empty += 1; }
        if empty == 0 { continue; }
        let here = #{
            entry: entry, exit: (entry + empty + 1) % 6, turn: empty - 2,
            waiting: [], unsent: [], spent: [],
            peaks: [], crossed: [], corners: [], calls: 0,
            weight: 0, reading: [(), ()], order: 0, column: [()], shown: 0, is_head: false,
        };
        for lane in 1..=here.turn {
            here.peaks.push(lane);
            here.cross(#{ kind: "probe", track: lane, heading: lane, units: 0 });
            here.advance(me, lane);
        }
        me.entries.push(entry);
        me.exits.push(here.exit);
        me.positions.push(here);
        if here.turn > 0 { me.letter = "P"; }
    }
}

fn receive(me, message) {
    let kind = message.kind;
    if me.role == "leader" || me.role == "follower" { return; }
    if kind == "terminate" { return finish(me); }
    // Only credits travel backwards.
    let place = if kind == "credit" { me.exits } else { me.entries }.index_of(message.port);
    let here = me.positions[place];
    switch kind {
        "credit" => {
            here.spent.remove(here.spent.index_of(message.track));
            here.advance(me, message.track);
        }
        "probe" | "load" | "train" => here.arrive(me, message),
        "call" => here.hear_call(me, message.lane),
        "verdict" => here.hear_verdict(me, message.entry),
        "roll call" => here.hear_roll_call(me, message.left),
    }
    me.positions[place] = here;
}

// An item changes lane by the position's turn. At a corner the far train goes on as the third.
fn arrive(me, item) {
    item.from = item.remove("track");
    item.remove("port");
    item.remove("sender_port");
    if item.from < NEAR {
        item.track = (item.from + this.turn) % 6;
    } else if this.weight == 0 {
        item.track = item.from;
    } else if item.from == FAR {
        item.track = THIRD;
    } else {
        this.reading[if item.from == NEAR { 0 } else { 1 }] = item;
        return this.compare(me);
    }
    this.waiting.push(item);
    this.advance(me, item.track);
}

// A track sends while it has its credit, and takes an item only when it has nothing left to send.
fn advance(me, track) {
    loop {
        let next = this.unsent.first_on(track);
        if next >= 0 {
            if track in this.spent { return; }
            this.spent.push(track);
            send_item(me, this.exit, this.unsent.remove(next));
            continue;
        }
        next = this.waiting.first_on(track);
        if next < 0 { return; }
        let item = this.waiting.remove(next);
        me.send(this.entry, "credit", #{ track: item.remove("from") });
        if track < NEAR { this.take_on_lane(me, item); } else { this.take_train(item); }
    }
}

fn first_on(track) {
    for place in 0..this.len() {
        if this[place].track == track { return place; }
    }
    -1
}

fn send_item(me, port, item) {
    switch item.remove("kind") {
        "probe" => me.send(port, "probe", item),
        "load" => me.send(port, "load", item),
        "train" => me.send(port, "train", item),
    }
}

/// A probe gains a unit on each edge down, and pays one on each edge up. So a peak that is brought
/// a unit has a higher one behind it, and drops out.
fn take_on_lane(me, item) {
    let lane = item.track;
    if item.kind == "probe" { item.heading = (item.heading + this.turn) % 18; }
    if lane in this.peaks {
        if item.units > 0 {
            this.peaks.remove(this.peaks.index_of(lane));
            if this.peaks.is_empty() && me.letter == "P" { me.letter = (); }
        } else if item.heading < ONE_TURN {
            return;
        } else if item.heading >= TWO_TURNS {
            return this.become_corner(me, lane);
        }
    }
    this.cross(item);
}

// The edge ahead leads down in lanes 1 and 2, and up in lanes 4 and 5. Each counts only once.
fn cross(item) {
    let lane = item.track;
    if lane % 3 != 0 && lane !in this.crossed {
        if lane > 3 {
            if item.units == 0 { return; }
            item.units -= 1;
        } else if item.units == FULL_LOAD {
            this.unsent.push(#{ kind: "load", track: lane, units: FULL_LOAD });
            item.units = 1;
        } else {
            item.units += 1;
        }
        this.crossed.push(lane);
    }
    if item.kind == "probe" || item.units > 0 { this.unsent.push(item); }
}

/// A hole would stop a probe before it had turned twice round. One that does so is on the outer
/// boundary, and its peak is a corner, C, of the outline.
fn become_corner(me, lane) {
    this.corners.push(lane);
    me.role = "candidate";
    me.letter = "C";
    me.event("Corner");
    me.send(this.exit, "call", #{ lane: lane });
}

// There is one corner for each of the six ways up, though a position may be several of them.
fn hear_call(me, from) {
    let lane = (from + this.turn) % 6;
    if lane !in this.corners { me.send(this.exit, "call", #{ lane: lane }); }
    this.calls += 1;
    if this.calls == 1 {
        for step in 1..=this.turn + 2 { me.marked.push((this.entry + step) % 6); }
    }
    if this.calls == 6 && !this.corners.is_empty() { this.send_trains(me, this.corners.len()); }
}

/// The corners cut the outline into at most six pieces. Trains collect the turns of each piece, so
/// a corner can compare the two pieces behind it.
fn send_trains(me, weight) {
    this.weight = weight;
    for track in [NEAR, FAR] {
        for turn in [this.turn, END] { this.unsent.push(#{ kind: "train", track: track, turn: turn }); }
        this.advance(me, track);
    }
}

fn take_train(item) {
    if item.turn == END && item.track != THIRD {
        this.unsent.push(#{ kind: "train", track: item.track, turn: this.turn });
    }
    this.unsent.push(item);
}

// The first difference decides, but both trains are read to their ends.
fn compare(me) {
    if () in this.reading { return; }
    let turns = [this.reading[0].turn, this.reading[1].turn];
    let is_over = turns == [END, END];
    if this.order == 0 { this.order = (turns[0] - turns[1]).sign(); }
    for side in 0..2 {
        if turns[side] != END || is_over {
            me.send(this.entry, "credit", #{ track: this.reading[side].from });
            this.reading[side] = ();
        }
    }
    if is_over {
        this.column[0] = [this.order, this.weight];
        this.share(me);
    }
}

fn hear_verdict(me, entry) {
    if this.weight == 0 { return me.send(this.exit, "verdict", #{ entry: entry }); }
    this.column.push(entry);
    this.share(me);
}

// The verdicts go round. The corners weigh 6 together, so a corner knows when it has them all.
fn share(me) {
    if this.column[0] == () { return; }
    let total = 0;
    for entry in this.column { total += entry[1]; }
    let due = if total == 6 { this.column.len() - 1 } else { this.column.len() };
    for place in this.shown..due { me.send(this.exit, "verdict", #{ entry: this.column[place] }); }
    this.shown = due;
    if total == 6 { this.judge(me); }
}

/// Each corner reads all the verdicts round from every corner: greater, equal or less. Only those
/// with the greatest reading stay, and compare again.
fn judge(me) {
    let count = this.column.len();
    let readings = [];
    for first in 0..count {
        let reading = 0;
        for step in 0..count {
            let entry = this.column[(first + step) % count];
            reading = 24 * reading + 8 * (entry[0] + 1) + entry[1];
        }
        readings.push(reading);
    }
    let greatest = 0;
    for reading in readings { greatest = max(greatest, reading); }
    let living = 0;
    for reading in readings { if reading == greatest { living += 1; } }

    this.weight = 0;
    this.order = 0;
    this.column = [()];
    this.shown = 0;
    if readings[0] != greatest {
        me.role = "undecided";
        me.letter = ();
    } else if living == 1 || living == count {
        this.become_head(me, living);
    } else {
        this.send_trains(me, 6 / living);
    }
}

/// A corner that is left alone becomes the head, and will lead. Several do only if their pieces
/// are all equal, so that the outline is symmetric.
fn become_head(me, heads) {
    this.is_head = true;
    me.event("Head");
    me.send(this.exit, "roll call", #{ left: heads });
}

// When a head's call is home, every corner has decided.
fn hear_roll_call(me, left) {
    if this.is_head && left == 1 { return finish(me); }
    me.send(this.exit, "roll call", #{ left: if this.is_head { left - 1 } else { left } });
}

/// The heads lead, and tell everyone that the election is over.
fn finish(me) {
    me.role = if me.role == "candidate" { "leader" } else { "follower" };
    me.letter = ();
    for port in me.ports { me.send(port, "terminate"); }
}

/// The calls mark just the empty cells that are outside.
fn finally_outside_marked(world) {
    for particle in world.particles {
        let marked = particle.marked;
        marked.sort();
        if marked != particle.outside { return `(${particle.x}, ${particle.y}) has marked ${marked}`; }
    }
    true
}

/// There are as many leaders as there are turns that map the outline onto itself.
fn finally_symmetric_heads(world) {
    let first = outer_position(world);
    if first == () { return true; }
    let length = 1;
    let walker = first.ahead();
    while walker[1] != first[1] || walker[0] != first[0] {
        walker = walker.ahead();
        length += 1;
    }
    for order in [6, 3, 2, 1] {
        if order == 1 || length % order == 0 && repeats(first, length / order, length) {
            return if world.leaders == order { true } else { `${world.leaders} lead, and not ${order}` };
        }
    }
}

// For the checks, a position is a particle, its exit, and its number of empty ports.
fn outer_position(world) {
    for particle in world.particles {
        for port in particle.ports {
            if (port + 1) % 6 in particle.outside { return position_after(particle, port); }
        }
    }
}

fn position_after(particle, entry) {
    let ports = particle.ports;
    let exit = entry + 1;
    while exit % 6 !in ports { exit += 1; }
    [particle, exit % 6, exit - entry - 1]
}

fn ahead() {
    let next = this[0].at(this[1]);
    position_after(next, next.port)
}

fn repeats(behind, period, length) {
    let walker = behind;
    for step in 0..period { walker = walker.ahead(); }
    for step in period..length {
        if walker[2] != behind[2] { return false; }
        walker = walker.ahead();
        behind = behind.ahead();
    }
    true
}
