//! Writes the AP242 side of a federated pair: a mating of the joined parts, which refers to a χMCF file.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{DateTime, SecondsFormat, Utc};

use crate::xml::Writer;
use jointbase_model::structure::{Definition, Structure};
use jointbase_model::{Fields, Part, Partners};

const NAMESPACE: &str =
    "https://standards.iso.org/iso/ts/10303/-4442/ed-5/tech/xml-schema/domain_model";

/// The uid of the class that says what a part's id is for.
const ID_ROLE: &str = "id-role";

pub struct Federated<'a> {
    /// The part number of the mating.
    pub number: &'a str,
    /// The name of the χMCF file beside it.
    pub file_name: &'a str,
    pub time: Option<DateTime<Utc>>,
    pub connections: &'a [&'a Fields],
    /// Gives the parts their names, versions and owners.
    pub structure: &'a Structure,
}

/// Why a connection does not fit federated use, which allows only labelled parts.
pub fn unfit(fields: &Fields) -> Option<String> {
    let partner = fields
        .partners()?
        .iter()
        .find(|partner| !matches!(partner.parts(), [Part::Label { .. }]))?;
    let problem = if partner.parts().len() > 1 {
        "is an assembly"
    } else {
        "has no label"
    };
    Some(format!(
        "{}: its partner {partner} {problem}",
        fields.title()
    ))
}

/// Whether the schema takes it as a language. The key of a name without one is `default`.
fn is_language(tag: &str) -> bool {
    let is_subtag = |(index, subtag): (usize, &str)| {
        (1..=8).contains(&subtag.len())
            && subtag
                .chars()
                .all(|c| c.is_ascii_alphabetic() || (index > 0 && c.is_ascii_digit()))
    };
    tag != "default" && tag.split('-').enumerate().all(is_subtag)
}

struct Output {
    xml: Writer,
    /// The uid of each id owner.
    owners: BTreeMap<String, String>,
}

impl Output {
    fn entity(&mut self, name: &'static str, uid: &str, kind: Option<&str>) -> &mut Self {
        self.xml.start(name).attribute("uid", uid);
        kind.inspect(|kind| _ = self.xml.attribute("xsi:type", &format!("n0:{kind}")));
        self
    }

    fn id(&mut self, id: &str) -> &mut Self {
        self.xml.start("Id").attribute("id", id).end();
        self
    }

    fn refer(&mut self, name: &'static str, uid: &str) -> &mut Self {
        self.xml.start(name).attribute("uidRef", uid).end();
        self
    }

    fn select(&mut self, name: &'static str, choice: &'static str, text: &str) -> &mut Self {
        self.xml.start(name).leaf(choice, text).end();
        self
    }

    fn end(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.xml.end());
    }

    /// Opens five elements, of which the view is the last.
    fn begin_part(&mut self, uid: &str, part: &Definition, view: Option<&str>) {
        self.entity("Part", uid, None);
        match part
            .id_owner
            .as_ref()
            .and_then(|owner| self.owners.get(owner))
        {
            Some(owner) => {
                _ = self
                    .xml
                    .start("Id")
                    .start("Identifier")
                    .attribute("uid", &format!("{uid}-id"))
                    .attribute("id", &part.id)
                    .attribute("idContextRef", owner)
                    .attribute("idRoleRef", ID_ROLE)
                    .end()
                    .end()
            }
            None => _ = self.id(&part.id),
        }
        let localised = Vec::from_iter(
            part.names
                .iter()
                .filter(|(language, _)| is_language(language)),
        );
        self.xml.start("Name");
        if localised.is_empty() {
            self.xml
                .leaf("CharacterString", part.name().unwrap_or(&part.id));
        }
        for (language, name) in localised {
            self.entity("LocalizedString", &format!("{uid}-name-{language}"), None);
            self.xml.attribute("lang", language).text(name).end();
        }
        self.xml.end().start("PartTypes");
        part.categories
            .iter()
            .map(String::as_str)
            .chain(part.categories.is_empty().then_some("part"))
            .for_each(|name| _ = self.xml.leaf("ClassString", name));
        self.xml.end().start("Versions");
        self.entity("PartVersion", &format!("{uid}-version"), None)
            .id(part.version.as_deref().unwrap_or("/ANY"))
            .xml
            .start("Views");
        self.entity("PartView", &format!("{uid}-view"), view)
            .refer("InitialContext", "context");
    }
}

pub fn write(federated: &Federated<'_>) -> String {
    let Federated {
        number,
        file_name,
        time,
        connections,
        structure,
    } = federated;
    let mut instances: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for part in connections
        .iter()
        .filter_map(|fields| fields.partners())
        .flat_map(Partners::parts)
    {
        if let Part::Label { label, instance } = part {
            instances
                .entry(label)
                .or_default()
                .insert(instance.as_ref().unwrap_or(label));
        }
    }
    let known = |label: &str| {
        structure
            .find(label)
            .and_then(|key| structure.parts.get(key))
            .cloned()
    };
    let parts = Vec::from_iter(instances.keys().map(|label| {
        known(label).unwrap_or(Definition {
            id: (*label).into(),
            ..Definition::default()
        })
    }));
    let owners = BTreeSet::from_iter(parts.iter().filter_map(|part| part.id_owner.clone()));
    let mut out = Output {
        xml: Writer::document(),
        owners: (1..)
            .zip(owners)
            .map(|(index, owner)| (owner, format!("owner{index}")))
            .collect(),
    };

    out.xml
        .start("n0:Uos")
        .attribute("xmlns:n0", NAMESPACE)
        .attribute("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");
    out.xml.start("Header").leaf("Name", number);
    time.inspect(|time| {
        _ = out.xml.leaf(
            "TimeStamp",
            &time.to_rfc3339_opts(SecondsFormat::Secs, true),
        )
    });
    out.xml
        .leaf("OriginatingSystem", "jointbase")
        .end()
        .start("DataContainer")
        .attribute("xsi:type", "n0:AP242DataContainer");
    out.entity("ViewContext", "context", None)
        .select("ApplicationDomain", "ProxyString", "mechanical design")
        .select("LifeCycleStage", "ProxyString", "design")
        .end(1);
    out.entity("Class", ID_ROLE, None)
        .id("identification information")
        .end(1);
    for (owner, uid) in out.owners.clone() {
        out.entity("Organization", &uid, None)
            .id(&owner)
            .select("Name", "CharacterString", &owner)
            .end(1);
    }
    out.entity("FormatProperty", "format", None)
        .select("DataFormat", "ClassString", "xMCF")
        .end(1);
    out.entity("File", "file", Some("DigitalFile"))
        .refer("FileFormat", "format")
        .id(file_name)
        .xml
        .start("Locations");
    out.entity("ExternalItem", "location", None)
        .id(file_name)
        .end(3);

    let mut occurrences = Vec::new();
    for (index, (part, ids)) in (1..).zip(parts.iter().zip(instances.values())) {
        out.begin_part(&format!("part{index}"), part, None);
        for id in ids {
            let uid = format!("occurrence{}", occurrences.len() + 1);
            out.entity("Occurrence", &uid, Some("SingleOccurrence"))
                .id(id)
                .end(1);
            occurrences.push(uid);
        }
        out.end(5);
    }
    out.begin_part(
        "mating",
        &Definition {
            id: (*number).into(),
            categories: vec!["assembly".into()],
            ..Definition::default()
        },
        Some("MatingDefinition"),
    );
    out.entity("DocumentAssignment", "assignment", None)
        .refer("AssignedDocument", "file")
        .select("Role", "ClassString", "mandatory")
        .end(1);
    for uid in &occurrences {
        out.entity(
            "ViewOccurrenceRelationship",
            &format!("mated-{uid}"),
            Some("MatedPartAssociation"),
        )
        .refer("Related", uid);
        out.select("RelationType", "ClassString", "next assembly occurrence")
            .end(1);
    }
    out.end(7);
    out.xml.finish()
}
