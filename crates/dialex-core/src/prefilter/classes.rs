//! Sorts characters into classes that no set of a pattern tells apart.

use dialex_ir::unit::LAST_STRAY;
use dialex_ir::{CharSet, CodePoint};

/// The characters below this are looked up directly.
const DIRECT: usize = 0x800;

pub struct Classes {
    direct: Box<[u8; DIRECT]>,
    /// The first character of each run of one class, with the class.
    runs: Vec<(CodePoint, u8)>,
    /// A member of each class.
    pub members: Vec<CodePoint>,
}

impl Classes {
    /// The classes of `sets`, unless there are more than a byte can number with one to spare.
    pub fn new<'a>(sets: impl Iterator<Item = &'a CharSet> + Clone) -> Option<Self> {
        let edges = sets
            .clone()
            .flat_map(CharSet::ranges)
            .flat_map(|range| [range.0, range.1 + 1]);
        let mut starts: Vec<CodePoint> = edges
            .chain([0])
            .filter(|&start| start <= LAST_STRAY)
            .collect();
        starts.sort_unstable();
        starts.dedup();
        let mut runs: Vec<(CodePoint, u8)> = starts.into_iter().map(|start| (start, 0)).collect();
        let mut members = vec![0];
        for set in sets {
            // Each class splits into its part outside the set and its part inside.
            let mut refined = [[None; 2]; 256];
            members.clear();
            for (start, class) in &mut runs {
                let new = *refined[usize::from(*class)][usize::from(set.contains(*start))]
                    .get_or_insert_with(|| {
                        members.push(*start);
                        members.len() - 1
                    });
                *class = u8::try_from(new).ok().filter(|&class| class < u8::MAX)?;
            }
        }
        let mut direct = Box::new([0; DIRECT]);
        for &(start, class) in runs.iter().take_while(|run| (run.0 as usize) < DIRECT) {
            direct[start as usize..].fill(class);
        }
        Some(Self {
            direct,
            runs,
            members,
        })
    }

    #[inline(always)]
    pub fn of(&self, code: CodePoint) -> u8 {
        match self.direct.get(code as usize) {
            Some(&class) => class,
            None => self.runs[self.runs.partition_point(|run| run.0 <= code) - 1].1,
        }
    }
}
