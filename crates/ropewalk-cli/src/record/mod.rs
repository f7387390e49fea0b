//! The CSV files of `--out`.

mod table;

use std::path::Path;

use ropewalk::World;

use self::table::{Shared, Table};
use crate::failure::{Failure, Outcome};

/// One kind of CSV file.
struct Kind {
    file: &'static str,
    header: &'static str,
    wanted: fn(&World) -> bool,
    rows: fn(&mut Table, &Shared, &World) -> Outcome,
}

static KINDS: [Kind; 5] = [
    Kind {
        file: "ropes.csv",
        header: "time,rope,node,x,y,z,tension",
        wanted: |world| world.ropes().next().is_some(),
        rows: ropes,
    },
    Kind { file: "pins.csv", header: "time,pin,fx,fy,fz", wanted: |world| world.pins().next().is_some(), rows: pins },
    Kind { file: "loads.csv", header: "time,load,x,y,z", wanted: |world| world.loads().next().is_some(), rows: loads },
    Kind {
        file: "bodies.csv",
        header: "time,body,x,y,z,qx,qy,qz,qw",
        wanted: |world| world.bodies().next().is_some(),
        rows: bodies,
    },
    Kind {
        file: "walkers.csv",
        header: "time,walker,team,x,y",
        wanted: |world| world.crowd().is_some(),
        rows: walkers,
    },
];

fn ropes(table: &mut Table, time: &Shared, world: &World) -> Outcome {
    for rope in world.ropes() {
        let (name, mut tensions, mut tension) = (Shared::new(rope.name()), rope.tensions(), 0.0);
        for (node, position) in (0u64..).zip(rope.positions()) {
            tension = tensions.next().unwrap_or(tension);
            table.field(time).field(&name).field(node).numbers(position.to_array()).field(tension).end_row()?;
        }
    }
    Ok(())
}

fn pins(table: &mut Table, time: &Shared, world: &World) -> Outcome {
    world.pins().try_for_each(|pin| table.field(time).field(pin.name()).numbers(pin.force().to_array()).end_row())
}

fn loads(table: &mut Table, time: &Shared, world: &World) -> Outcome {
    world
        .loads()
        .try_for_each(|load| table.field(time).field(load.name()).numbers(load.position().to_array()).end_row())
}

fn bodies(table: &mut Table, time: &Shared, world: &World) -> Outcome {
    world.bodies().try_for_each(|body| {
        let state = body.state();
        table.field(time).field(body.name());
        table.numbers(state.position.to_array()).numbers(state.rotation.to_array()).end_row()
    })
}

fn walkers(table: &mut Table, time: &Shared, world: &World) -> Outcome {
    let Some(crowd) = world.crowd() else { return Ok(()) };
    crowd.walkers().try_for_each(|walker| {
        let team = crowd.team(walker.team).map_or("", |team| &team.def.name);
        table.field(time).field(walker.number).field(team).numbers(walker.position.to_array()).end_row()
    })
}

pub struct Recorder {
    tables: Vec<(&'static Kind, Table)>,
}

impl Recorder {
    pub fn create(folder: &Path, world: &World) -> Outcome<Self> {
        std::fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, error))?;
        let open = |kind: &'static Kind| Ok((kind, Table::create(&folder.join(kind.file), kind.header, b',')?));
        Ok(Self { tables: KINDS.iter().filter(|kind| (kind.wanted)(world)).map(open).collect::<Outcome<_>>()? })
    }

    pub fn record(&mut self, time: f64, world: &World) -> Outcome {
        let time = Shared::new(time);
        self.tables.iter_mut().try_for_each(|(kind, table)| (kind.rows)(table, &time, world))
    }

    pub fn flush(&mut self) -> Outcome {
        self.tables.iter_mut().try_for_each(|(_, table)| table.flush())
    }
}
