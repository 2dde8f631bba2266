// An order of the nodes with their families, and the move that takes one node to another place. It mirrors
// src/search/algorithms/boss/ordering.ts.
import { variables } from './correlation';
import {
  Family,
  familyOf,
  fitted,
  hasParent,
  isCacheFull,
  LEAST_GAIN,
  matters,
  parentsOf,
  toggled,
} from './linear-families';
import { intAt, setInt, shouldStop } from './memory';
import { mustPrecede, patience } from './parent-rules';

/** The families that it changes follow it in memory. */
@unmanaged
export class Move {
  gain: f64;
  node: i32;
  place: i32;
  own: Family;
  /** How many other nodes' families it changes. */
  others: i32;
}

export let order: usize = 0;
export let places: usize = 0;
/** Each node's family. */
export let chosen: usize = 0;

/** Takes three numbers for each node. The order and the families lie together, so that one copy saves both. */
export function layOutOrdering(start: usize): void {
  order = start;
  chosen = order + 4 * (variables as usize);
  places = chosen + 4 * (variables as usize);
}

export function familyAt(families: usize, index: i32): Family {
  return changetype<Family>(intAt(families, index));
}

export function choose(family: Family): void {
  setInt(chosen, family.node, changetype<i32>(family));
}

export function changedBy(move: Move): usize {
  return changetype<usize>(move) + offsetof<Move>();
}

export function findPlaces(): void {
  for (let place = 0; place < variables; place++) setInt(places, intAt(order, place), place);
}

export function totalScore(): f64 {
  let total: f64 = 0;
  for (let node = 0; node < variables; node++) total += familyAt(chosen, node).score;
  return total;
}

/** A DAG is written as its score, its order, and for each node the number of its parents and the parents. */
export function readDag(dag: usize): void {
  memory.copy(order, dag + 8, 4 * (variables as usize));
  findPlaces();
  let at = dag + 8 + 4 * (variables as usize);
  for (let node = 0; node < variables; node++) {
    const size = load<i32>(at);
    choose(familyOf(node, at + 4, size));
    at += 4 + 4 * (size as usize);
  }
}

export function writeDag(dag: usize): void {
  store<f64>(dag, totalScore());
  memory.copy(dag + 8, order, 4 * (variables as usize));
  let at = dag + 8 + 4 * (variables as usize);
  for (let node = 0; node < variables; node++) {
    const family = familyAt(chosen, node);
    store<i32>(at, family.size);
    for (let index = 0; index < family.size; index++) setInt(at, index + 1, intAt(parentsOf(family), index));
    at += 4 + 4 * (family.size as usize);
  }
}

function afterGaining(family: Family, candidate: i32, before: i32): Family {
  return matters(family, candidate) ? fitted(toggled(family, candidate), places, before) : family;
}

function afterLosing(family: Family, candidate: i32, before: i32): Family {
  const isLost = matters(family, candidate) && hasParent(family, candidate);
  return isLost ? fitted(toggled(family, candidate), places, before) : family;
}

/**
 * Tries the node at each place on the way to `goal`, and leaves in `move` the best of these moves, or the last if it
 * is forced. It gives up once the score has fallen by `patience`.
 */
export function slide(move: Move, node: i32, goal: i32, isForced: bool): void {
  const home = intAt(places, node);
  const step = goal < home ? -1 : 1;
  let own = familyAt(chosen, node);
  let place = home;
  let others = 0;
  let gain: f64 = 0;
  move.node = node;
  move.place = home;
  move.own = own;
  move.others = 0;
  move.gain = 0;
  // Each node that it passes sees it on the other side.
  setInt(places, node, step < 0 ? -1 : variables);
  while (place !== goal && !isCacheFull()) {
    const other = intAt(order, place + step);
    const before = familyAt(chosen, other);
    if (step < 0 ? mustPrecede(other, node) : mustPrecede(node, other)) break;
    place += step;
    if (matters(before, node) || matters(own, other)) {
      const theirs = step < 0 ? afterGaining(before, node, place) : afterLosing(before, node, place);
      const mine = step < 0 ? afterLosing(own, other, place) : afterGaining(own, other, place + 1);
      gain += theirs.score - before.score + (mine.score - own.score);
      own = mine;
      if (theirs !== before) setInt(changedBy(move), others++, changetype<i32>(theirs));
      if (shouldStop() || (!isForced && gain < move.gain - patience)) break;
    }
    if (!isForced && gain <= move.gain + LEAST_GAIN) continue;
    move.place = place;
    move.own = own;
    move.others = others;
    move.gain = gain;
  }
  setInt(places, node, home);
}

/** Changes only the order. */
export function shift(node: i32, goal: i32): void {
  const step = goal < intAt(places, node) ? -1 : 1;
  for (let place = intAt(places, node); place !== goal; place += step) {
    const other = intAt(order, place + step);
    setInt(order, place, other);
    setInt(places, other, place);
  }
  setInt(order, goal, node);
  setInt(places, node, goal);
}
