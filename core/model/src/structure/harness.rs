//! The from-to list and the nets of wire harnesses.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::assembly::Instance;
use super::{Definition, End, EndKind, Material, Route, Segment, Structure, TopologyNode};
use crate::graph;

/// One conductor, from end to end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wire {
    /// The number of the assembly that it is in.
    pub harness: String,
    /// The ids of the occurrences above it.
    pub path: Vec<String>,
    pub occurrence: String,
    pub part: String,
    pub conductor: String,
    pub colour: Option<String>,
    /// In mm.
    pub length: Option<f64>,
    /// In the order of the conductor's ends. One that is joined to two things has two.
    pub ends: Vec<WireEnd>,
    /// The names of the ends that are joined to nothing.
    pub open_ends: Vec<String>,
    pub route: Option<Route>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WireEnd {
    /// The name of the conductor's end.
    pub end: String,
    /// The connector, lug or splice; or another wire, where wires are joined directly.
    pub occurrence: String,
    /// The terminal, or the cavity that holds the contact.
    pub terminal: String,
    pub pin: Option<String>,
    /// The insert of the connector that has the cavity.
    pub insert: Option<String>,
    pub contact: Option<String>,
    /// The kind of joint.
    pub joint: Option<String>,
}

/// What is connected electrically, each as `OCCURRENCE:ID`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Net {
    pub conductors: Vec<String>,
    pub terminals: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SegmentInfo {
    pub harness: String,
    #[serde(flatten)]
    pub segment: Segment,
    /// The ids of the occurrences that are routed along it.
    pub routed: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Harness {
    pub wires: Vec<Wire>,
    pub nets: Vec<Net>,
    pub materials: Vec<Material>,
    pub nodes: Vec<TopologyNode>,
    pub segments: Vec<SegmentInfo>,
    pub joint_count: usize,
    /// Open ends.
    pub open_ends: Vec<String>,
    /// Contacts that do not fit their cavities.
    pub misfits: Vec<String>,
}

/// A root's key, and the keys of the occurrences from there down.
type Place<'a> = (&'a str, Vec<&'a str>);

/// An end of a joint in one instance of its assembly.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Spot<'a> {
    place: Place<'a>,
    id: &'a str,
    pin: Option<&'a str>,
}

struct Link<'a> {
    ends: Vec<(Spot<'a>, &'a End)>,
    kind: Option<&'a String>,
}

struct Wiring<'a> {
    structure: &'a Structure,
    links: Vec<Link<'a>>,
    links_at: HashMap<Spot<'a>, Vec<usize>>,
    /// The seat that each contact or insert sits in.
    seats: HashMap<Place<'a>, Spot<'a>>,
    /// The keys of the parts that have a conductor somewhere in them.
    harnesses: HashSet<&'a str>,
}

impl Structure {
    fn part_of(&self, occurrence: &str) -> Option<&Definition> {
        self.parts.get(&self.occurrences.get(occurrence)?.part)
    }

    fn id_of(&self, occurrence: &str) -> String {
        self.occurrences
            .get(occurrence)
            .map_or(occurrence, |own| &own.id)
            .into()
    }

    /// `roots` are keys of parts.
    pub fn harness(&self, roots: &[&str]) -> Result<Harness, String> {
        let mut instances = self.instances(roots)?;
        let wiring = Wiring::new(self, &instances);
        let is_electrical = |instance: &Instance<'_>| {
            wiring.harnesses.contains(instance.part)
                || self
                    .parts
                    .get(instance.part)
                    .is_some_and(|part| !part.joints.is_empty() || !part.segments.is_empty())
        };
        let electrical: HashSet<&str> = instances
            .iter()
            .filter(|instance| is_electrical(instance))
            .map(|instance| instance.root)
            .collect();
        instances.retain(|instance| electrical.contains(instance.root));

        let wires = Vec::from_iter(instances.iter().flat_map(|instance| wiring.wires(instance)));
        let open = |wire: &Wire| {
            Vec::from_iter(wire.open_ends.iter().map(|end| {
                format!(
                    "{end} of {} (conductor {}) is joined to nothing",
                    wire.occurrence, wire.conductor
                )
            }))
        };
        let mut harness = Harness {
            open_ends: wires.iter().flat_map(open).collect(),
            wires,
            nets: wiring.nets(&instances),
            materials: self.materials(&instances),
            ..Harness::default()
        };
        let (children, parts) = (
            self.children(),
            BTreeMap::from_iter(
                instances
                    .iter()
                    .filter_map(|instance| self.parts.get_key_value(instance.part)),
            ),
        );
        for (key, part) in parts {
            harness.joint_count += part.joints.len();
            harness
                .misfits
                .extend(part.joints.iter().filter_map(|joint| joint.misfit.clone()));
            harness.nodes.extend(part.nodes.iter().cloned());
            harness.segments.extend(part.segments.iter().map(|segment| {
                let routed = children
                    .get(&**key)
                    .into_iter()
                    .flatten()
                    .filter(|(.., usage)| {
                        usage
                            .route
                            .as_ref()
                            .is_some_and(|route| route.along.contains(&segment.name))
                    });
                SegmentInfo {
                    harness: part.id.clone(),
                    segment: segment.clone(),
                    routed: routed.map(|(_, own, _)| own.id.clone()).collect(),
                }
            }));
        }
        Ok(harness)
    }
}

impl<'a> Wiring<'a> {
    fn new(structure: &'a Structure, instances: &[Instance<'a>]) -> Self {
        let mut wiring = Self {
            structure,
            links: Vec::new(),
            links_at: HashMap::default(),
            seats: HashMap::default(),
            harnesses: HashSet::default(),
        };
        for instance in instances {
            if instance
                .child
                .is_some_and(|(_, own, _)| !own.conductors.is_empty())
            {
                let above = instance
                    .path
                    .iter()
                    .filter_map(|key| Some(&*structure.occurrences.get(*key)?.part));
                wiring.harnesses.extend(above.chain([instance.root]));
            }
            for joint in structure
                .parts
                .get(instance.part)
                .into_iter()
                .flat_map(|part| &part.joints)
            {
                for ends in &joint.links {
                    let spot = |end: &'a End| {
                        let path = instance
                            .path
                            .iter()
                            .copied()
                            .chain(end.path.iter().map(String::as_str))
                            .collect();
                        (
                            Spot {
                                place: (instance.root, path),
                                id: &end.id,
                                pin: end.pin.as_deref(),
                            },
                            end,
                        )
                    };
                    wiring.add(Link {
                        ends: ends.iter().map(spot).collect(),
                        kind: joint.kind.as_ref(),
                    });
                }
            }
        }
        wiring
    }

    fn is_a(&self, place: &Place<'_>, word: &str) -> bool {
        place
            .1
            .last()
            .and_then(|key| self.structure.part_of(key))
            .is_some_and(|part| part.is_a(word))
    }

    fn add(&mut self, link: Link<'a>) {
        if let [(a, first), (b, second)] = &link.ends[..] {
            // What has no seat of its own goes into the other, as a contact into an insert and that into a shell.
            let rank = |spot: &Spot<'_>, end: &End| {
                (
                    end.kind == EndKind::Seat,
                    !self.is_a(&spot.place, "contact"),
                    !self.is_a(&spot.place, "insert"),
                )
            };
            let is_mechanical = [first, second]
                .iter()
                .any(|end| matches!(end.kind, EndKind::Seat | EndKind::Feature));
            if is_mechanical && rank(a, first) != rank(b, second) {
                let (guest, host) = if rank(a, first) < rank(b, second) {
                    (a, b)
                } else {
                    (b, a)
                };
                self.seats.insert(guest.place.clone(), host.clone());
            }
        }
        link.ends.iter().for_each(|(spot, _)| {
            self.links_at
                .entry(spot.clone())
                .or_default()
                .push(self.links.len())
        });
        self.links.push(link);
    }

    /// The outermost occurrence of a place that is no harness.
    fn connector(&self, place: &Place<'a>) -> Option<&'a str> {
        let is_harness = |key: &&&str| {
            self.structure
                .occurrences
                .get(**key)
                .is_some_and(|own| self.harnesses.contains(&*own.part))
        };
        place
            .1
            .iter()
            .find(|key| !is_harness(key))
            .or(place.1.last())
            .copied()
    }

    fn describe(&self, spot: &Spot<'a>, end: &End) -> WireEnd {
        let name = |key: Option<&str>| key.map(|key| self.structure.id_of(key));
        let (own, seat) = (spot.place.1.last().copied(), self.seats.get(&spot.place));
        let is_contact = seat.is_some()
            || (self.is_a(&spot.place, "contact") && self.connector(&spot.place) != own);
        let (holder, terminal) = match seat {
            Some(seat) => (seat.place.clone(), seat.id.into()),
            None if is_contact => (
                (spot.place.0, spot.place.1[..spot.place.1.len() - 1].into()),
                end.reflected_as.clone().or(name(own)).unwrap_or_default(),
            ),
            None => (
                spot.place.clone(),
                end.reflected_as.as_deref().unwrap_or(spot.id).into(),
            ),
        };
        // A coaxial contact has several poles in one cavity.
        let poles = own
            .and_then(|key| self.structure.part_of(key))
            .map_or(0, |part| part.connectivity.len());
        let has_poles = is_contact && poles > 1 && end.reflected_as.is_none();
        let shell = match self.seats.get(&holder) {
            Some(seat) if is_contact => &seat.place,
            _ => &holder,
        };
        let (connector, inner) = (self.connector(shell), holder.1.last().copied());
        WireEnd {
            end: String::new(),
            occurrence: name(connector).unwrap_or_default(),
            terminal,
            pin: spot.pin.or(has_poles.then_some(spot.id)).map(String::from),
            insert: if is_contact && inner != connector {
                name(inner)
            } else {
                None
            },
            contact: if is_contact { name(own) } else { None },
            joint: None,
        }
    }

    /// What one end of a conductor is joined to. Other wires count only in a joint that has nothing else.
    fn ends_at(&self, own: &Spot<'a>) -> Vec<WireEnd> {
        let mut ends: Vec<WireEnd> = Vec::new();
        for link in self
            .links_at
            .get(own)
            .into_iter()
            .flatten()
            .rev()
            .map(|index| &self.links[*index])
        {
            let has_terminal = link
                .ends
                .iter()
                .any(|(_, end)| end.kind != EndKind::Conductor);
            for (spot, end) in link.ends.iter().filter(|(spot, end)| {
                spot != own && (end.kind != EndKind::Conductor || !has_terminal)
            }) {
                ends.insert(
                    0,
                    WireEnd {
                        end: own.id.into(),
                        joint: link.kind.cloned(),
                        ..self.describe(spot, end)
                    },
                );
            }
        }
        // A higher assembly has kept what a harness only promised.
        let is_promise = |end: &WireEnd| {
            end.joint
                .as_ref()
                .is_some_and(|kind| kind.starts_with("promissory"))
        };
        if !ends.iter().all(is_promise) {
            ends.retain(|end| !is_promise(end));
        }
        ends
    }

    fn wires(&self, instance: &Instance<'a>) -> Vec<Wire> {
        let Some(((_, occurrence, usage), (_, above))) =
            instance.child.zip(instance.path.split_last())
        else {
            return Vec::new();
        };
        let parent = above
            .last()
            .and_then(|key| self.structure.occurrences.get(*key))
            .map_or(instance.root, |parent| &parent.part);
        let wire = |conductor: &'a super::Conductor| {
            let at = |end: &'a String| {
                self.ends_at(&Spot {
                    place: (instance.root, instance.path.clone()),
                    id: end,
                    pin: Some(&conductor.id),
                })
            };
            Wire {
                harness: self.structure.number(parent).into(),
                path: above.iter().map(|key| self.structure.id_of(key)).collect(),
                occurrence: occurrence.id.clone(),
                part: self.structure.number(&occurrence.part).into(),
                conductor: conductor.id.clone(),
                colour: conductor.colour.clone(),
                length: occurrence.length(),
                ends: conductor.ends.iter().flat_map(at).collect(),
                open_ends: conductor
                    .ends
                    .iter()
                    .filter(|end| at(end).is_empty())
                    .cloned()
                    .chain((conductor.ends.len() == 1).then(|| "the other end".into()))
                    .collect(),
                route: usage.route.clone(),
            }
        };
        occurrence.conductors.iter().map(wire).collect()
    }

    fn nets(&self, instances: &[Instance<'a>]) -> Vec<Net> {
        let is_electrical = |(_, end): &&(Spot<'a>, &End)| {
            matches!(end.kind, EndKind::Terminal | EndKind::Conductor)
        };
        let joined: HashMap<&Spot<'a>, &End> = self
            .links
            .iter()
            .flat_map(|link| &link.ends)
            .filter(is_electrical)
            .map(|(spot, end)| (spot, *end))
            .collect();
        let mut ties = Vec::from_iter(self.links.iter().map(|link| {
            Vec::from_iter(
                link.ends
                    .iter()
                    .filter(is_electrical)
                    .map(|(spot, _)| spot.clone()),
            )
        }));
        for Instance {
            root, path, child, ..
        } in instances
        {
            let conductors = child.iter().flat_map(|(_, own, _)| &own.conductors);
            ties.extend(conductors.map(|one| {
                one.ends
                    .iter()
                    .map(|end| Spot {
                        place: (root, path.clone()),
                        id: end,
                        pin: Some(&one.id),
                    })
                    .collect()
            }));
        }
        for spot in joined.keys() {
            let inside = spot
                .place
                .1
                .last()
                .and_then(|key| self.structure.part_of(key))
                .into_iter()
                .flat_map(|part| &part.connectivity);
            ties.extend(
                inside
                    .filter(|ids| ids.iter().any(|id| id == spot.id))
                    .map(|ids| {
                        ids.iter()
                            .map(|id| Spot {
                                id,
                                ..(*spot).clone()
                            })
                            .collect()
                    }),
            );
        }
        let net = |(_, spots): (usize, Vec<Spot<'a>>)| {
            let mut net = Net {
                conductors: Vec::new(),
                terminals: Vec::new(),
            };
            for (spot, end) in spots
                .iter()
                .filter_map(|spot| Some((spot, *joined.get(spot)?)))
            {
                let WireEnd {
                    occurrence,
                    terminal,
                    pin,
                    ..
                } = self.describe(spot, end);
                match (end.kind, pin) {
                    (EndKind::Conductor, pin) => net
                        .conductors
                        .push(format!("{occurrence}:{}", pin.unwrap_or_default())),
                    (_, pin) => net.terminals.push(format!(
                        "{occurrence}:{terminal}{}",
                        pin.map(|pin| format!(".{pin}")).unwrap_or_default()
                    )),
                }
            }
            [&mut net.conductors, &mut net.terminals]
                .into_iter()
                .for_each(|names| (names.sort(), names.dedup()).1);
            net
        };
        graph::components(ties)
            .into_iter()
            .map(net)
            .filter(|net| net.conductors.len() + net.terminals.len() > 0)
            .collect()
    }
}
