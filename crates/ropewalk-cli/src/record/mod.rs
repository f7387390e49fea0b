//! The files that get rows at every frame: the CSV files and the trajectory.

mod backup;
mod rows;
pub mod table;

use std::path::{Path, PathBuf};

use ropewalk::World;

use self::rows::Frame;
use self::table::{Layout, Shared, Table};
use crate::failure::Outcome;
use crate::timeline::Timeline;

type Rows = fn(&mut Table, &Frame) -> Outcome;

/// A file that is to be recorded.
pub struct Plan {
    pub path: PathBuf,
    layout: Layout,
    /// What its clock column holds when the run starts.
    start: f64,
    rows: Rows,
}

impl Plan {
    /// A CSV file for each kind of thing that the world has.
    pub fn tables(folder: &Path, world: &World, timeline: &Timeline, contacts: bool) -> Vec<Self> {
        let kinds: [(&str, &str, bool, Rows); 8] = [
            (
                "ropes.csv",
                "time,rope,node,x,y,z,tension,curvature,moment,twist",
                world.ropes().next().is_some(),
                rows::ropes,
            ),
            ("pins.csv", "time,pin,fx,fy,fz,mx,my,mz", world.pins().next().is_some(), rows::pins),
            ("loads.csv", "time,load,x,y,z", world.loads().next().is_some(), rows::loads),
            ("bodies.csv", "time,body,x,y,z,qx,qy,qz,qw", world.bodies().next().is_some(), rows::bodies),
            ("joints.csv", "time,joint,position,effort,fx,fy,fz", world.joints().next().is_some(), rows::joints),
            ("walkers.csv", "time,walker,team,x,y,z,deck,heading,behaviour", world.crowd().is_some(), rows::walkers),
            ("events.csv", "time,event,name,other,value,x,y,z", true, rows::events),
            (
                "contacts.csv",
                "time,first,second,first_kind,second_kind,x,y,z,nx,ny,nz,fx,fy,fz",
                contacts,
                rows::contacts,
            ),
        ];
        let plan = |(file, header, _, rows): (&str, &str, bool, Rows)| Self {
            path: folder.join(file),
            layout: Layout { header: header.to_owned(), separator: b',', clock: 0 },
            start: timeline.time(timeline.first),
            rows,
        };
        kinds.into_iter().filter(|&(_, _, wanted, _)| wanted).map(plan).collect()
    }

    /// The walkers' paths, with the comments from which PedPy takes the frame rate and the unit.
    pub fn trajectory(path: &Path, timeline: &Timeline) -> Self {
        let header = format!("# framerate: {} fps\n# id frame x/m y/m z/m", timeline.rate);
        let layout = Layout { header, separator: b' ', clock: 1 };
        Self { path: path.to_owned(), layout, start: timeline.first as f64, rows: rows::trajectory }
    }
}

pub struct Recorder {
    tables: Vec<(Table, Rows)>,
    timeline: Timeline,
}

impl Recorder {
    /// Opens the files, and records the frame that the run starts from. A run that `resumes` goes on with files that
    /// already hold that frame.
    pub fn start(plans: &[Plan], resumes: bool, timeline: Timeline, world: &World) -> Outcome<Self> {
        let frame = Frame { number: timeline.first, time: Shared::new(timeline.time(timeline.first)), world };
        plans.iter().filter(|_| resumes).try_for_each(|plan| plan.layout.check_resumable(&plan.path))?;
        let open = |plan: &Plan| {
            if resumes && let Some(table) = Table::reopen(&plan.path, &plan.layout, plan.start)? {
                return Ok((table, plan.rows));
            }
            let mut table = Table::create(&plan.path, &plan.layout)?;
            (plan.rows)(&mut table, &frame)?;
            // A disk that is already full shows now, and not at the end of the run.
            table.flush()?;
            Ok((table, plan.rows))
        };
        Ok(Self { tables: plans.iter().map(open).collect::<Outcome<_>>()?, timeline })
    }

    pub fn record(&mut self, number: u64, world: &World) -> Outcome {
        if self.tables.is_empty() {
            return Ok(());
        }
        let frame = Frame { number, time: Shared::new(self.timeline.time(number)), world };
        self.tables.iter_mut().try_for_each(|(table, rows)| rows(table, &frame))
    }

    /// Writes out all rows so far, and lets go of the files that these replace. A recorder that is dropped before
    /// this puts those back.
    pub fn commit(&mut self) -> Outcome {
        self.tables.iter_mut().try_for_each(|(table, _)| table.flush())?;
        self.tables.iter_mut().for_each(|(table, _)| table.discard_backup());
        Ok(())
    }
}
