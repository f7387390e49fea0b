//! A bounding-volume hierarchy over items that never move.

use glam::DVec3;

use crate::Aabb;

/// The most items in a leaf.
const LEAF: usize = 4;

/// An item's number with the centre of its bounds.
pub(crate) type Placed = (u32, DVec3);

/// Puts the `count` items that come first along the axis of widest spread before the others.
pub(crate) fn split(items: &mut [Placed], count: usize) -> (&mut [Placed], &mut [Placed]) {
    let axis = Aabb::from_points(items.iter().map(|item| item.1)).half().max_position();
    items.select_nth_unstable_by(count, |a, b| a.1[axis].total_cmp(&b.1[axis]).then(a.0.cmp(&b.0)));
    items.split_at_mut(count)
}

#[derive(Clone)]
struct Node {
    bounds: Aabb,
    /// The first node after this one's descendants. Nodes are stored depth first, so a leaf's is the very next.
    skip: u32,
    /// Where this node's items start in `Bvh::items`. They end where those of `skip` start.
    first: u32,
}

/// A balanced tree, split at medians. It keeps no bounds for single items: the caller tests those.
#[derive(Clone)]
pub(crate) struct Bvh {
    /// The tree, then one empty node that marks the end of the last items.
    nodes: Vec<Node>,
    items: Vec<u32>,
}

impl Bvh {
    /// Builds the tree over items 0 to `count` − 1.
    pub fn new(count: usize, bounds: impl Fn(u32) -> Aabb) -> Self {
        let mut placed: Vec<Placed> = (0..count as u32).map(|item| (item, bounds(item).center())).collect();
        let mut tree = Self { nodes: Vec::new(), items: Vec::with_capacity(count) };
        tree.add(&mut placed, &bounds);
        tree.nodes.push(Node { bounds: Aabb::EMPTY, skip: 0, first: count as u32 });
        tree.nodes.shrink_to_fit();
        tree
    }

    fn add(&mut self, placed: &mut [Placed], bounds: &impl Fn(u32) -> Aabb) -> Aabb {
        let index = self.nodes.len();
        let first = self.items.len() as u32;
        self.nodes.push(Node { bounds: Aabb::EMPTY, skip: 0, first });
        let all = if placed.len() <= LEAF {
            // The order within a leaf must not depend on how the standard library selects.
            placed.sort_unstable_by_key(|item| item.0);
            self.items.extend(placed.iter().map(|item| item.0));
            placed.iter().fold(Aabb::EMPTY, |all, item| all.union(&bounds(item.0)))
        } else {
            let (left, right) = split(placed, placed.len().div_ceil(2 * LEAF) * LEAF);
            self.add(left, bounds).union(&self.add(right, bounds))
        };
        self.nodes[index] = Node { bounds: all, skip: self.nodes.len() as u32, first };
        all
    }

    pub fn bounds(&self) -> Aabb {
        self.nodes[0].bounds
    }

    /// The items of a leaf; none for an inner node.
    #[inline]
    fn own_items(&self, index: usize) -> &[u32] {
        &self.items[self.nodes[index].first as usize..self.nodes[index + 1].first as usize]
    }

    /// Visits the items of each leaf that overlaps `region`, always in the same order.
    #[inline]
    pub fn near(&self, region: &Aabb, mut visit: impl FnMut(u32)) {
        let mut index = 0;
        while index + 1 < self.nodes.len() {
            let node = &self.nodes[index];
            if node.bounds.overlaps(region) {
                self.own_items(index).iter().for_each(|&item| visit(item));
                index += 1;
            } else {
                index = node.skip as usize;
            }
        }
    }

    /// The least `distance` of any item from something inside `region`, or `limit` if that is less.
    pub fn least(&self, region: &Aabb, limit: f64, distance: &impl Fn(u32, f64) -> f64) -> f64 {
        self.least_below(0, region, limit, distance)
    }

    fn least_below(&self, index: usize, region: &Aabb, best: f64, distance: &impl Fn(u32, f64) -> f64) -> f64 {
        if self.nodes[index].skip as usize == index + 1 {
            return self.own_items(index).iter().fold(best, |best, &item| best.min(distance(item, best)));
        }
        let children = [index + 1, self.nodes[index + 1].skip as usize];
        let [left, right] = children.map(|child| (child, self.nodes[child].bounds.distance_squared(region)));
        let nearest_first = if left.1 <= right.1 { [left, right] } else { [right, left] };
        nearest_first.into_iter().fold(best, |best, (child, squared)| {
            if squared < best * best.abs() { self.least_below(child, region, best, distance) } else { best }
        })
    }
}
