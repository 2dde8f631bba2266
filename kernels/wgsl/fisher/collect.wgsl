// Writes the records that the host reads. An edge that is separated has that of its first sure set, and those of
// doubtful sets before it. One that is left has those of the tests that may be its weakest, as a rule only one.
// An edge with a lost test that mattered has a record which says so, and no other.

@group(0) @binding(4) var<storage, read> notes: array<u32>;
@group(0) @binding(5) var<storage, read_write> records: array<u32>;

fn isLost(edge: u32) -> bool {
  let lost = atomicLoad(&edges[edge].lost);
  return lost != NONE && lost <= atomicLoad(&edges[edge].sure);
}

// Whether a note is of the later end, and the earlier one has the same set. That has the same value, and wins the tie.
fn isRepeat(at: u32) -> bool {
  let earlier = edges[notes[at]].ends[0];
  if (notes[at + NOTE_HEAD] == earlier.slot || earlier.choices == 0u) {
    return false;
  }
  let first = job.candidates + graph[earlier.node];
  let end = first + graph[job.candidateCounts + earlier.node];
  for (var a = 0u; a < sizeIn(notes[at + NOTE_HEAD + 1u]); a++) {
    let member = notes[at + NOTE_HEAD + 2u + a];
    if (graph[lastAtMost(member, first, end)] != member) {
      return false;
    }
  }
  return true;
}

fn stillMatters(at: u32) -> bool {
  let edge = notes[at];
  let sure = atomicLoad(&edges[edge].sure);
  if (isLost(edge)) {
    return false;
  }
  if (sure == NONE) {
    return notes[at + 2u] <= atomicLoad(&edges[edge].weakest) && !isRepeat(at);
  }
  return notes[at + 1u] <= sure && kindIn(notes[at + NOTE_HEAD + 1u]) != WEAK;
}

fn nextRecord() -> u32 {
  return atomicAdd(&tally.records, 1u) * recordWords();
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  bindState();
  let lanes = groups.x * LANES;
  for (var edge = id.x; edge < atomicLoad(&tally.edges); edge += lanes) {
    if (isLost(edge)) {
      let record = nextRecord();
      records[record] = edges[edge].ends[0].slot;
      records[record + 1u] = describe(LOST, 0u, edges[edge].ends[0].node);
    }
  }
  for (var index = id.x; index < min(atomicLoad(&tally.notes), job.mostNotes); index += lanes) {
    let at = index * (NOTE_HEAD + recordWords());
    if (stillMatters(at)) {
      let record = nextRecord();
      for (var word = 0u; word < recordWords(); word++) {
        records[record + word] = notes[at + NOTE_HEAD + word];
      }
    }
  }
}
