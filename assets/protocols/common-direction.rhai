//! The election of Chalopin, Das and Kokkou (arXiv:2402.10582), for particles that agree on East
//! but not on clockwise.
//!
//! It takes the same steps as the built-in `common-direction`, with the corrections that the manual
//! lists. To switch a known flaw on, search for "Flaw" and take the slashes off the next line.

const NEEDS = ["common direction"];
const GOAL = "one leader";

const EAST = 0;
const WEST = 3;

// The two sides on which a particle can have a dark-blue edge. A side's port is 3 * side.
const OUTGOING = 0;
const INCOMING = 1;
const SIDES = [OUTGOING, INCOMING];

const STATE = #{
    role: "undecided",
    phase: "GreyLE",
    parent: (),
    children: [],
    label: (),
    // By port: whether that neighbour has my chirality
    same: [(), (), (), (), (), ()],
    // Each of my places on a boundary, once for each direction
    lanes: [],
    // Whom I have invited into the tree, and not heard from
    unanswered: [],
    // By side: my end of a dark-blue edge that is not in the tree
    ends: [(), ()],
    // The children that have reported in this phase
    reported: [],
    // By side: those of them that said yes
    leads: [[], []],
    // By side: my own yes or no, once I have reported
    answer: (),
    // By side: my agents in that copy of the label ring
    rings: [(), ()],
    // The port towards the winner, on a path that will be reversed
    in_merge: (),
    // A child has passed on a call for another round
    woken: false,
    woke_parent: false,
};

fn wake(me) {
    say_hello(me);
    start_grey_election(me);
}

fn receive(me, message) {
    let port = message.port;
    switch message.kind {
        "hello" => on_hello(me, port, message.sender_port),
        "relay" => on_relay(me, port, message.same),
        "boundary" => on_boundary(me, port, message.label, message.cargo),
        "invite" => on_invite(me, port),
        "echo" => on_echo(me, port),
        "report" => on_report(me, port, message.found),
        "choose" => choose_outgoing(me, message.below),
        "accept" => choose_incoming(me, message.below),
        "compare" => start_comparisons(me, message.copies),
        "label" => on_label(me, port, message.copy, message.label),
        "credit" => on_credit(me, port, message.copy),
        "merge" => start_merge(me, message.join),
        "reverse" => reverse_path(me),
        "finish" => finish_round(me, message.changed),
        "wake" => me.woken = true,
        _ => on_across(me, port / 3, message),
    }
}

// One phase may lead straight into the next.
fn act(me) {
    if me.phase == "GreyLE" {
        advance_grey_election(me);
    }
    if me.phase == "TreeConstruction" {
        advance_tree_construction(me);
    }
    if me.phase !in ["GreyLE", "TreeConstruction"] {
        advance_competition(me);
        me.label = label(me);
    }
    me.role = role(me);
}

fn role(me) {
    if me.phase != "GreyLE" {
        return if me.parent == () { "leader" } else { "follower" };
    }
    for lane in me.lanes {
        if lane.standing == "CompetingHead" {
            return "candidate";
        }
    }
    "undecided"
}

// ---- Phase 1: edges and chirality (Notes 1 to 3) ----

fn is_horizontal(port) {
    port % 3 == 0
}

fn is_right(port) {
    port in [5, 0, 1]
}

fn is_dark_blue(ports, port) {
    is_horizontal(port) && port in ports && port + 1 !in ports && (port - 1) % 6 !in ports
}

// The ports that stay inside my grey component.
fn grey_ports(me) {
    let ports = me.ports;
    let grey = [];
    for port in ports {
        if !is_dark_blue(ports, port) {
            grey.push(port);
        }
    }
    grey
}

/// Neighbours must first learn if they turn alike. On a diagonal edge, the two port numbers tell.
fn say_hello(me) {
    for port in me.ports {
        if !is_horizontal(port) {
            me.send(port, "hello");
        }
    }
}

fn on_hello(me, port, sender_port) {
    let same = sender_port == (port + 3) % 6;
    me.same[port] = same;
    // Ports 1 and 2, like 4 and 5, lead to the two ends of a horizontal edge, which cannot tell.
    let other_end = if is_horizontal(port + 1) { port - 1 } else { port + 1 };
    if me.same[other_end] != () {
        for end in [port, other_end] {
            me.send(end, "relay", #{ same: same == me.same[other_end] });
        }
    }
}

fn on_relay(me, port, same) {
    me.same[if is_right(port) { EAST } else { WEST }] = same;
}

// ---- Phase 2: one leader in each grey component (Section 4, and Procedure GreyLE) ----

// Dark-blue edges count as empty. Each run of empty ports is a place on a boundary.
fn start_grey_election(me) {
    let grey = grey_ports(me);
    for side in SIDES {
        if is_dark_blue(me.ports, 3 * side) {
            me.ends[side] = new_end();
        }
    }
    for before in grey {
        let empty = 0;
        while (before + empty + 1) % 6 !in grey {
            empty += 1;
        }
        if empty > 0 {
            let after = (before + empty + 1) % 6;
            me.lanes.push(new_lane(before, after, 1, empty - 2));
            me.lanes.push(new_lane(after, before, -1, empty - 2));
        }
    }
    if grey.is_empty() {
        join_tree(me, ());
    }
}

// Its `way` is 1 if it goes past my empty ports in rising order, and otherwise -1.
fn new_lane(behind, ahead, way, turn) {
    #{
        behind: behind, ahead: ahead, way: way, turn: turn,
        head: new_head(turn),   // While it is the first of its stretch
        is_last: true,          // Its stretch ends here
        marks: [false, false],  // The letter read last, by my own head and by the one before
        standing: "Undecided",
        trail: "NotYet",        // How far this direction's competition message has come
    }
}

// The boundary label is the receiver's port to the empty cell beside the edge.
fn post(me, lane, cargo) {
    let is_forward = cargo.says in FORWARD;
    let port = if is_forward { lane.ahead } else { lane.behind };
    let beside = if is_forward { -lane.way } else { lane.way };
    let same = me.same[port];
    // Flaw assume-chirality:
    // same = true;
    let label = if same { port + 3 - beside } else { 3 - port + beside };
    me.send(port, "boundary", #{ label: label % 6, cargo: cargo });
}

// What travels in the direction of its lane. All else travels against it.
const FORWARD = ["claim", "fetch", "competition"];

// The side of the port that the label lies on gives the direction, and so the lane.
fn on_boundary(me, port, label, cargo) {
    if me.phase != "GreyLE" {
        return;
    }
    let travel = if label == (port + 1) % 6 { 1 } else { -1 };
    for (lane, index) in me.lanes {
        let is_meant = if cargo.says in FORWARD {
            lane.way == travel && lane.behind == port
        } else {
            lane.way == -travel && lane.ahead == port
        };
        if is_meant {
            switch cargo.says {
                // If it has been all the way round, the other head will find its trail.
                "competition" => if lane.trail == "NotYet" { lane.trail = "Here"; },
                "verdict" => lane.pass_verdict(me, cargo.leader),
                _ => lane.on_stretch_message(me, cargo),
            }
            me.lanes[index] = lane;
            if lane.standing == "Leader" {
                join_tree(me, ());
            }
            return;
        }
    }
    me.impossible("gets a boundary message that fits none of its places");
}

fn advance_grey_election(me) {
    for index in range(0, me.lanes.len(), 2) {
        let one = me.lanes[index];
        let other = me.lanes[index + 1];
        if me.same[one.behind] == () || me.same[one.ahead] == () {
            continue;
        }
        one.act_as_head(me);
        other.act_as_head(me);
        other = one.election_per_boundary(me, other);
        one = other.election_per_boundary(me, one);
        me.lanes[index] = one;
        me.lanes[index + 1] = other;
        if "Leader" in [one.standing, other.standing] {
            return join_tree(me, ());
        }
    }
}

// The stretch election, a reconstruction of that of Bazzi and Briones. A function that says `this`
// is called on a lane, as in `lane.act_as_head(me)`, and changes that lane.

// A head has one token, and is absorbed only while that is home. So no count in flight is stale.
fn new_head(count) {
    #{
        count: count,      // The sum of its stretch's turns
        token: "Claiming",
        verdict: (),       // How its word compared with the next one's: -1, 0 or 1
        equals: 0,         // How many stretches in a row, from this one, equal their successors
        held: (),          // The claim of the stretch before, not answered yet
        intact: false,     // It has not grown since the one before began to compare the two
        watched: false,    // The one before is waiting to hear of a change
    }
}

// How many stretches with this count make a full turn.
fn symmetry(count) {
    if count > 0 && 6 % count == 0 { 6 / count }
}

/// Only shape can single a particle out. Stretches of each boundary add up their turns, and absorb
/// those with a smaller count.
fn act_as_head(me) {
    if this.head != () && this.head.held != () {
        this.answer_claim(me);
    }
    let head = this.head;
    if head == () {
        return;
    }
    if head.token == "Claiming" && head.count > 0 {
        this.head.token = "Away";
        post(me, this, #{ says: "claim", count: head.count, is_greater: head.verdict == 1 });
    } else if head.token in ["Comparing", "StillComparing"] {
        this.head.token = "Away";
        let is_first = head.token == "Comparing";
        this.read(me, #{ says: "fetch", is_first: is_first, due: is_first, in_next: false, own: () });
    }
    if symmetry(head.count) == head.equals && this.standing == "Undecided" {
        this.election_per_direction(me, head.equals);
    }
}

// A good claim waits while my token is away. It comes from a greater stretch, so no waits circle.
fn answer_claim(me) {
    let head = this.head;
    let claim = head.held;
    let is_greater = claim.count > head.count
        || claim.count == head.count && claim.is_greater && head.intact;
    if !is_greater || claim.count + head.count > 6 {
        this.head.held = ();
        this.decline(me);
    } else if head.token != "Away" {
        this.head = ();
        post(me, this, #{ says: "absorbed", count: head.count });
    }
}

fn decline(me) {
    this.head.watched = true;
    let head = this.head;
    post(me, this, #{ says: "declined", count: head.count, equals: head.equals, intact: head.intact });
}

fn on_stretch_message(me, cargo) {
    if cargo.says == "absorbed" {
        this.is_last = false;
    }
    if this.head == () {
        return if cargo.says == "fetch" { this.read(me, cargo) } else { post(me, this, cargo) };
    }
    switch cargo.says {
        "claim" => this.head.held = cargo,
        "fetch" => this.admit(me, cargo),
        "absorbed" => this.grow(me, cargo.count),
        "declined" => this.weigh(me, cargo),
        "found" if cargo.in_next => post(me, this, cargo + #{ in_next: false }),
        "found" => {
            this.head.verdict = cargo.verdict;
            this.head.token = if cargo.verdict == () { "StillComparing" } else { "Claiming" };
        }
        "changed" => if this.head.token == "Asleep" { this.head.token = "Claiming"; },
    }
}

// The stretch before may read my word, unless I have grown since it began.
fn admit(me, fetch) {
    this.head.intact |= fetch.is_first;
    if this.head.intact {
        this.read(me, fetch + #{ in_next: true, due: fetch.is_first });
    } else {
        this.decline(me);
    }
}

// On each trip the token reads the next letter of its own word, and then that of the next word.
fn read(me, fetch) {
    let mark = if fetch.in_next { 1 } else { 0 };
    // The last letter of a word is greater than the same turn within one.
    let letter = 2 * this.turn + if this.is_last { 1 } else { 0 };
    if !fetch.in_next && fetch.own != () {
        post(me, this, fetch);
    } else if !fetch.due {
        post(me, this, fetch + #{ due: this.marks[mark] });
        this.marks[mark] = false;
    } else if !fetch.in_next {
        this.marks[mark] = true;
        post(me, this, fetch + #{ own: letter });
    } else {
        this.marks[mark] = true;
        let order = sign(fetch.own - letter);
        let verdict = if order != 0 || this.is_last { order };
        post(me, this, #{ says: "found", verdict: verdict, in_next: this.head == () });
    }
}

fn grow(me, count) {
    let old = this.head;
    this.head = new_head(old.count + count) + #{ held: old.held, watched: old.watched };
    this.tell_of_change(me);
}

// The next stretch stays. If the two are equal, I am one step nearer to being elected.
fn weigh(me, next) {
    let count = this.head.count;
    let is_stronger = count > next.count && count + next.count <= 6;
    this.head.token = if is_stronger { "Claiming" } else { "Asleep" };
    if !next.intact {
        this.head.verdict = ();
    }
    if next.count != count || symmetry(count) == () {
        return;
    }
    let equals = min(symmetry(count), next.equals + 1);
    if this.head.verdict == () {
        this.head.token = "Comparing";
    } else if this.head.verdict == 0 && equals > this.head.equals {
        this.head.equals = equals;
        this.tell_of_change(me);
    }
}

fn tell_of_change(me) {
    if this.head.watched {
        this.head.watched = false;
        post(me, this, #{ says: "changed" });
    }
}

// By port. Both chiralities agree on the order 0 > 3 > {1, 5} > {2, 4}.
const RANK = [3, 1, 0, 2, 0, 1];

/// Equal stretches have closed the boundary. Of their heads, only the one that faces best stays.
fn election_per_direction(me, heads) {
    me.event("head elected");
    for nth in 1..heads {
        if RANK[this.ahead] <= RANK[(this.ahead + nth * 6 / heads) % 6] {
            this.standing = "NotHead";
            return;
        }
    }
    this.standing = "CompetingHead";
    this.trail = "Here";
}

// The heads of the two directions send messages to meet. It gives the other lane back.
fn election_per_boundary(me, other) {
    if this.trail != "Here" {
        return other;
    }
    if other.trail == "NotYet" {
        this.trail = "Passed";
        post(me, this, #{ says: "competition" });
    } else if other.trail == "Passed" && this.standing != "CompetingHead" {
        // They have crossed on an edge, whose rightmost end elects the head that it had heard from.
        this.trail = "Stopped";
        other.pass_verdict(me, !is_right(other.ahead));
    } else {
        // Both are here, and I choose by my own chirality.
        this.trail = "Stopped";
        other.trail = "Stopped";
        if this.way == 1 {
            this.pass_verdict(me, true);
            other.pass_verdict(me, false);
        } else {
            other.pass_verdict(me, true);
            this.pass_verdict(me, false);
        }
    }
    other
}

/// That election ran both ways round. Where the two heads' messages meet, one of them is picked.
fn pass_verdict(me, leader) {
    if this.standing == "CompetingHead" {
        this.standing = if leader { "Leader" } else { "Follower" };
    } else {
        post(me, this, #{ says: "verdict", leader: leader });
    }
}

// ---- Phase 3: trees and labels (Procedure TreeConstruction) ----

/// Each leader floods its grey component. A particle's first inviter becomes its parent.
fn join_tree(me, parent) {
    me.phase = "TreeConstruction";
    me.parent = parent;
    for port in grey_ports(me) {
        if port != parent {
            me.unanswered.push(port);
            me.send(port, "invite");
        }
    }
}

// A later invitation says that its sender has a parent too.
fn on_invite(me, port) {
    if me.phase == "GreyLE" {
        join_tree(me, port);
    } else {
        take_answer(me, port);
    }
}

fn on_echo(me, port) {
    take_answer(me, port);
    adopt(me, port);
}

fn take_answer(me, port) {
    if port !in me.unanswered {
        me.impossible("gets an answer to an invitation that is not open");
    }
    me.unanswered.remove(me.unanswered.index_of(port));
}

fn adopt(me, port) {
    me.children.push(port);
    me.children.sort();
}

// The first round starts as every other does, by asking whether there is work.
fn advance_tree_construction(me) {
    if me.unanswered.is_empty() {
        if me.parent != () {
            me.send(me.parent, "echo");
        }
        me.phase = "RestartCompetition";
    }
}

// From the least to the greatest. The small d is the paper's underlined D, for an active edge.
const LETTERS = ["N", "E", "d", "D", "C", "P"];

fn label(me) {
    let ports = me.ports;
    let letters = [];
    for port in 0..6 {
        letters.push(
            if port !in ports { "E" }
            else if port == me.parent { "P" }
            else if port in me.children { "C" }
            else if !is_dark_blue(ports, port) { "N" }
            else if is_active(me, port / 3) { "d" }
            else { "D" }
        );
    }
    letters
}

// ---- How a component acts as one ----
//
// Each step of a round is an order down the tree and a report up it. A report says yes or no for
// each side. Remembering which children said yes leads the next order to the first such edge.

fn advance_competition(me) {
    // A root with no children can take several steps at once.
    loop {
        let has_just_reported = me.answer == () && report(me);
        if me.phase == "RestartCompetition" && me.answer != () {
            if !restart(me) {
                return;
            }
        } else if has_just_reported && me.parent == () {
            give_next_order(me, found(me));
        } else {
            return;
        }
    }
}

fn give_next_order(me, found) {
    switch me.phase {
        "OutgoingEdge" => choose_incoming(me, found[INCOMING]),
        "IncomingEdge" => start_comparisons(me, found),
        // A component that has lost twice joins over its outgoing edge.
        "TreeComparisons" => start_merge(me, if true in found { found.index_of(true) }),
        "MergeComponents" if me.in_merge != () => reverse_path(me),
        "MergeComponents" => finish_round(me, true in found),
    }
}

// Reports to the parent, once every child has and both my ends know their answers.
fn report(me) {
    if me.reported.len() < me.children.len() {
        return false;
    }
    let answer = [];
    for side in SIDES {
        answer.push(if me.ends[side] == () { false } else { ask_end(me, side) });
    }
    if () in answer {
        return false;
    }
    if me.phase == "MergeComponents" {
        take_in_losers(me, answer);
    }
    me.answer = answer;
    if me.parent != () {
        me.send(me.parent, "report", #{ found: found(me) });
    }
    true
}

// This step's question, for one end. It gives () while the end cannot answer yet.
fn ask_end(me, side) {
    let end = me.ends[side];
    switch me.phase {
        "OutgoingEdge" => end.begun,
        "IncomingEdge" => if end.status != "chosen" { end.status == "active" },
        "TreeComparisons" if end.status != "active" => false,
        "TreeComparisons" => if end.comparison in OUTCOMES { end.comparison == "Lost" },
        "MergeComponents" => if end.comparison == "Won" { end.joins } else { false },
        "RestartCompetition" => is_to_be_compared(me, side),
    }
}

fn on_report(me, child, found) {
    if child !in me.children || child in me.reported {
        me.impossible("gets a report that it has not asked for");
    }
    me.reported.push(child);
    for side in SIDES {
        if found[side] {
            me.leads[side].push(child);
            me.leads[side].sort();
        }
    }
}

// The port towards the first yes in tour order. My own edge comes before my children's.
fn first_yes(me, side) {
    if me.answer[side] { 3 * side } else { me.leads[side].get(0) }
}

fn found(me) {
    [first_yes(me, OUTGOING) != (), first_yes(me, INCOMING) != ()]
}

fn enter(me, phase) {
    me.phase = phase;
    me.reported = [];
    me.leads = [[], []];
    me.answer = ();
}

// ---- Phase 4: the competition (Procedures CompetitionEdges, LFC and TreeComparisons) ----

// Rounds run in lock step across these edges, so one slot for each kind of message is enough.
fn new_end() {
    #{
        status: "unused",      // In this round: unused, chosen or active
        compared: false,
        comparison: "Seeking",
        begun: (),             // The other end has begun a round, and whether it chose this edge
        shown: (),             // The label that it has shown
        joins: (),             // It has lost, and whether it joins here
        finished: (),          // It has finished the round, and whether its component changed
        is_finishing: false,   // I have finished, and have not heard the same from it
    }
}

fn dark_sides(me) {
    let sides = [];
    for (end, side) in me.ends {
        if end != () {
            sides.push(side);
        }
    }
    sides
}

fn is_active(me, side) {
    me.ends[side] != () && me.ends[side].status == "active"
}

fn on_across(me, side, message) {
    if me.ends[side] == () {
        me.impossible("hears from across a dark-blue edge that it does not have");
    }
    switch message.kind {
        "begin" => me.ends[side].begun = message.chosen,
        "answer" => me.ends[side].status = if message.accepted { "active" } else { "unused" },
        "show" => {
            me.ends[side].shown = message.label;
            move_labels(me, side, 0);
        }
        "join" => me.ends[side].joins = message.joins,
        "finished" => me.ends[side].finished = message.changed,
    }
}

/// Components compete in rounds. Each chooses its first outgoing edge that is not compared.
fn choose_outgoing(me, below) {
    let towards = if below { first_yes(me, OUTGOING) };
    enter(me, "OutgoingEdge");
    for child in me.children {
        me.send(child, "choose", #{ below: child == towards });
    }
    for side in dark_sides(me) {
        let chosen = side == OUTGOING && towards == EAST;
        if chosen {
            me.ends[side].status = "chosen";
        }
        me.send(3 * side, "begin", #{ chosen: chosen });
    }
}

// The first incoming edge that a neighbour has chosen is accepted, and the others are refused.
fn choose_incoming(me, below) {
    let towards = if below { first_yes(me, INCOMING) };
    enter(me, "IncomingEdge");
    for child in me.children {
        me.send(child, "accept", #{ below: child == towards });
    }
    me.woken = false;
    me.woke_parent = false;
    for side in dark_sides(me) {
        if me.ends[side].begun == true {
            let accepted = towards == 3 * side;
            if accepted {
                me.ends[side].status = "active";
            }
            me.send(3 * side, "answer", #{ accepted: accepted });
        }
        me.ends[side].begun = ();
    }
}

// With c children I hold c + 1 agents of the ring (Table 2), in a copy for each active edge.
fn start_comparisons(me, copies) {
    enter(me, "TreeComparisons");
    for child in me.children {
        me.send(child, "compare", #{ copies: copies });
    }
    let letters = label(me);
    let last = me.children.len();
    let is_root = me.parent == ();
    let agents = [];
    for index in 0..=last {
        let label = #{
            letters: letters,
            is_root: is_root && index == 0,
            is_last: is_root && index == last,
        };
        agents.push(#{ labels: [label], credits: 1 });
    }
    for side in SIDES {
        me.rings[side] = if copies[side] { agents };
    }
    for side in SIDES {
        if is_active(me, side) {
            move_labels(me, side, 0);
        }
    }
}

// Once the ring has stopped, a label or a credit that comes late is dropped.
fn on_label(me, port, copy, label) {
    if me.rings[copy] != () {
        let index = if port == me.parent { me.children.len() } else { me.children.index_of(port) };
        me.rings[copy][index].labels.push(label);
        move_labels(me, copy, index);
    }
}

fn on_credit(me, port, copy) {
    if me.rings[copy] != () {
        let index = if port == me.parent { 0 } else { me.children.index_of(port) + 1 };
        me.rings[copy][index].credits += 1;
        move_labels(me, copy, index);
    }
}

/// No particle can hold a whole encoding. So the labels circle each tree, past the active edge.
fn move_labels(me, copy, index) {
    if me.rings[copy] == () {
        return;
    }
    while try_to_pass(me, copy, index) {}
    // The ring closes inside the root, with no message between its first and last agents.
    let last = me.children.len();
    if me.parent == () && last > 0 {
        while try_to_pass(me, copy, 0) || try_to_pass(me, copy, last) {}
    }
}

// An agent has room for two labels. It forwards when it holds two, or its pre-node holds none.
fn try_to_pass(me, copy, index) {
    let agent = me.rings[copy][index];
    let held = agent.labels.len();
    let passes = if held == 0 {
        false
    } else if index == 0 && is_active(me, copy) {
        advance_comparison(me, copy, agent.labels[0], agent.credits > 0)
    } else {
        agent.credits > 0 && (held == 2 || agent.credits == 2)
    };
    if passes {
        pass(me, copy, index);
    }
    passes
}

// The oldest label goes to the pre-node, and a credit for the room it leaves to the next-node.
fn pass(me, copy, index) {
    let last = me.children.len();
    let label = me.rings[copy][index].labels.shift();
    me.rings[copy][index].credits -= 1;
    let pre_node = if index == 0 { me.parent } else { me.children[index - 1] };
    if pre_node == () {
        me.rings[copy][last].labels.push(label);
    } else {
        me.send(pre_node, "label", #{ copy: copy, label: label });
    }
    let next_node = if index == last { me.parent } else { me.children[index] };
    if next_node == () {
        me.rings[copy][0].credits += 1;
    } else {
        me.send(next_node, "credit", #{ copy: copy });
    }
}

const OUTCOMES = ["Won", "Lost", "Drawn"];

// The Initiator turns the ring to the root's label, and then shows one label at a time. It says
// whether its agent is to pass a label on.
fn advance_comparison(me, side, own, can_pass) {
    loop {
        let end = me.ends[side];
        switch end.comparison {
            "Seeking" if !own.is_root => return can_pass,
            "Seeking" | "Pulling" => {
                me.send(3 * side, "show", #{ label: own });
                me.ends[side].comparison = "Showing";
            }
            "Showing" if end.shown != () => {
                me.ends[side].shown = ();
                me.ends[side].comparison = compare(me, side, own, end.shown);
            }
            "Passing" if can_pass => {
                me.ends[side].comparison = "Pulling";
                return true;
            }
            _ => return false,
        }
    }
}

/// The two ends of an active edge compare their labels in turn. The first difference decides.
fn compare(me, side, own, theirs) {
    for port in 0..6 {
        let lead = LETTERS.index_of(own.letters[port]) - LETTERS.index_of(theirs.letters[port]);
        if lead > 0 {
            me.event("win");
            return "Won";
        } else if lead < 0 {
            return "Lost";
        }
    }
    // An encoding spells out its tree, so two that agree so far end together.
    if !own.is_last {
        return "Passing";
    }
    // Flaw no-draw:
    // return "Lost";
    if side == OUTGOING {
        me.event("draw");
    }
    "Drawn"
}

// ---- Phase 5: merging (Procedures MergeComponents and RestartCompetition) ----

// `join` is the side on which my component joins its winner, if that edge is here or below.
fn start_merge(me, join) {
    let towards = if join != () { first_yes(me, join) };
    enter(me, "MergeComponents");
    me.rings = [(), ()];
    me.in_merge = towards;
    for child in me.children {
        me.send(child, "merge", #{ join: if child == towards { join } });
    }
    for side in dark_sides(me) {
        if me.ends[side].comparison == "Lost" && !(join == side && towards == 3 * side) {
            me.send(3 * side, "join", #{ joins: false });
        }
    }
}

// A loser first takes in those that lost to it, so no two merges overlap.
fn take_in_losers(me, joined) {
    for side in SIDES {
        if joined[side] {
            me.ends[side] = ();
            adopt(me, 3 * side);
        }
    }
}

/// The loser's leader steps down. The path from it to the edge turns round, and joins the winner.
fn reverse_path(me) {
    let towards = me.in_merge;
    me.in_merge = ();
    if me.parent != () {
        adopt(me, me.parent);
    }
    me.parent = towards;
    if towards in me.children {
        me.children.remove(me.children.index_of(towards));
        me.send(towards, "reverse");
    } else {
        me.ends[towards / 3] = ();
        me.event("merge");
        me.send(towards, "join", #{ joins: true });
    }
}

// A drawn edge becomes compared. But if the component has changed, nothing it has learnt holds.
fn finish_round(me, changed) {
    enter(me, "RestartCompetition");
    for child in me.children {
        me.send(child, "finish", #{ changed: changed });
    }
    for side in dark_sides(me) {
        let end = me.ends[side];
        let is_drawn = end.comparison == "Drawn";
        // Flaw stale-draws:
        // let changed = changed && !is_drawn;
        let compared = (end.compared || is_drawn) && !changed;
        me.ends[side] = new_end() + #{ compared: compared, is_finishing: true, finished: end.finished };
        me.send(3 * side, "finished", #{ changed: changed });
    }
}

// Known once the other end has finished the round too. Only outgoing edges can be chosen.
fn is_to_be_compared(me, side) {
    let end = me.ends[side];
    if end.finished != () {
        end += #{ compared: end.compared && !end.finished, is_finishing: false, finished: () };
        me.ends[side] = end;
    }
    if !end.is_finishing { side == OUTGOING && !end.compared }
}

// The root begins a round if it has an edge to compare, or a neighbour has begun one. Otherwise
// all sleep. It says whether a round has begun.
fn restart(me) {
    let has_edge = first_yes(me, OUTGOING) != ();
    let is_called = me.woken;
    for side in dark_sides(me) {
        is_called |= me.ends[side].begun != ();
    }
    if me.parent == () && (has_edge || is_called) {
        choose_outgoing(me, has_edge);
        return true;
    }
    if me.parent != () && is_called && !has_edge && !me.woke_parent {
        me.woke_parent = true;
        me.send(me.parent, "wake");
    }
    false
}

// ---- Checks ----

/// A particle's parent is one of its neighbours.
fn each_parent_is_a_neighbour(particle) {
    particle.parent == () || particle.parent in particle.ports
}

/// At silence one tree spans the shape, with the leader as its root.
fn finally_one_tree(world) {
    let waiting = [];
    for particle in world.particles {
        if particle.role == "leader" && particle.parent == () {
            waiting.push(particle);
        }
    }
    if waiting.len() != 1 {
        return `there are ${waiting.len()} roots`;
    }
    let reached = 0;
    while !waiting.is_empty() {
        let particle = waiting.pop();
        reached += 1;
        for port in particle.children {
            let child = particle.at(port);
            if child.parent != child.port {
                return "a child has another parent";
            }
            waiting.push(child);
        }
    }
    reached == world.particles.len()
}
