// Climbs over orders by the Gaussian score, as src/search/algorithms/boss/score-climber.ts does by any score.
import { variables } from './correlation';
import { Family, fitted, LEAST_GAIN, parentsOf } from './linear-families';
import { intAt, setInt, shouldStop } from './memory';
import {
  changedBy,
  choose,
  chosen,
  familyAt,
  Move,
  order,
  places,
  readDag,
  shift,
  slide,
  totalScore,
  writeDag,
} from './ordering';
import { dagBytes, firstMovable, useProblem } from './parent-rules';
import { earlier, isWaiting, later, madeRoom, queue, restore, save, useWorkspace } from './workspace';

let head = 0;
let waiting = 0;

function wake(node: i32): void {
  if (intAt(isWaiting, node) || intAt(places, node) < firstMovable) return;
  setInt(isWaiting, node, 1);
  setInt(queue, (head + waiting++) % variables, node);
}

function wakeParents(family: Family): void {
  for (let index = 0; index < family.size; index++) wake(intAt(parentsOf(family), index));
}

function adopt(family: Family): void {
  const before = familyAt(chosen, family.node);
  if (family === before) return;
  choose(family);
  wake(family.node);
  wakeParents(before);
  wakeParents(family);
}

function make(move: Move): void {
  shift(move.node, move.place);
  for (let index = 0; index < move.others; index++) adopt(familyAt(changedBy(move), index));
  adopt(move.own);
}

function bestMove(node: i32): Move {
  slide(earlier, node, firstMovable, false);
  slide(later, node, variables - 1, false);
  return later.gain > earlier.gain + LEAST_GAIN ? later : earlier;
}

/** Moves each waiting node to its best place. A node whose edges another's move changes waits again. */
function settle(): void {
  while (waiting > 0 && !shouldStop()) {
    const node = intAt(queue, head);
    head = (head + 1) % variables;
    waiting--;
    let move = bestMove(node);
    if (madeRoom()) move = bestMove(node);
    if (move.gain > 0) make(move);
    setInt(isWaiting, node, 0);
  }
}

function climb(): void {
  for (let place = 0; place < variables && !shouldStop(); place++) {
    const node = intAt(order, place);
    let family = fitted(familyAt(chosen, node), places, place);
    if (madeRoom()) family = fitted(familyAt(chosen, node), places, place);
    choose(family);
  }
  for (let before = -Infinity; totalScore() > before + LEAST_GAIN; ) {
    before = totalScore();
    for (let place = 0; place < variables; place++) wake(intAt(order, place));
    settle();
  }
}

function force(node: i32, goal: i32): void {
  slide(earlier, node, goal, true);
  if (madeRoom()) slide(earlier, node, goal, true);
  make(earlier);
}

/** Says whether it raised the score. */
function kick(a: i32, b: i32): bool {
  const before = totalScore();
  const placeOfA = intAt(places, a);
  const placeOfB = intAt(places, b);
  // If the kicked nodes moved first, they would only go back.
  setInt(isWaiting, a, 1);
  setInt(isWaiting, b, 1);
  force(a, placeOfB);
  force(b, placeOfA);
  setInt(isWaiting, a, 0);
  setInt(isWaiting, b, 0);
  wake(a);
  wake(b);
  settle();
  const gain = totalScore() - before;
  if (gain > -LEAST_GAIN) save();
  else restore();
  return gain > LEAST_GAIN;
}

/** A kick is two nodes and a flag, which is set if it helped. With no kicks, this climbs from the DAG as it is. */
function runLane(dag: usize, kicks: usize, first: i32, end: i32): void {
  head = 0;
  waiting = 0;
  readDag(dag);
  save();
  if (first === end) climb();
  for (let at = 3 * first; at < 3 * end && !shouldStop(); at += 3)
    setInt(kicks, at + 2, kick(intAt(kicks, at), intAt(kicks, at + 1)) as i32);
  writeDag(dag);
}

/** A lane is a DAG with a run of kicks. Each task has a workspace, and takes its share of the lanes. */
export function climbOrders(task: i32, _scratch: usize, problem: usize, price: f64, patience: f64, job: usize): void {
  useProblem(problem, price, patience);
  const tasks = intAt(job, 0);
  const lanes = intAt(job, 1);
  const dags = intAt(job, 2) as usize;
  const kicks = intAt(job, 3) as usize;
  const firstKicks = intAt(job, 4) as usize;
  const workspaceBytes = intAt(job, 5) as usize;
  const workspace = intAt(job, 6 + task) as usize;
  for (let lane = task; lane < lanes; lane += tasks) {
    useWorkspace(workspace, workspace + workspaceBytes);
    runLane(dags + dagBytes * (lane as usize), kicks, intAt(firstKicks, lane), intAt(firstKicks, lane + 1));
  }
}
