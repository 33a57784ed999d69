//! One connection in another form: a sequence as its points, or a weld through three sheets as two
//! links. The master must never have both, or a robot would weld each spot twice.

use jointbase_model::history::History;
use jointbase_model::schema::Node;
use jointbase_model::sequence::{self, SEQUENCE};
use jointbase_model::{Dimension, Field, Fields, Geometry, Intent, Nearby, Point, vector};

use super::inquiry::{Inquiry, Offer};
use super::kinship::Kinship;
use super::matcher::{Evidence, Matcher};
use super::pool::{CROWD, Candidate, Pool, Standing};
use super::{Identity, Retired};
use crate::{Answer, Doubt, Scope};

/// The connections that are a whole one's parts.
struct Parts {
    members: Vec<usize>,
    /// Whether they are all that the whole stands for.
    are_all: bool,
}

/// Point connections that could be the parts of a whole.
struct Points<'p> {
    fields: Vec<&'p Fields>,
    nearby: Nearby,
    used: Vec<bool>,
    radius: f64,
}

/// The field that says of `other` what `field` says of a connection in another form:
/// `spotweld.diameter` of a point is `sequence_connection_0d.spotweld.diameter` of its sequence.
pub(crate) fn in_other_form(field: &Field, other: &Fields) -> Option<Field> {
    if other.type_admits(field) {
        return Some(field.clone());
    }
    let path = field.node.path();
    let node = match path.strip_prefix(SEQUENCE) {
        Some(inner) => Node::at(inner.strip_prefix('.')?)?,
        None => Node::at(&format!("{SEQUENCE}.{path}"))?,
    };
    let translated = Field::new(node, field.selectors.clone());
    other.type_admits(&translated).then_some(translated)
}

pub(super) fn match_other_forms(matcher: &mut Matcher<'_>) {
    for standing in [Standing::Known, Standing::Head] {
        match_parts_to_wholes(matcher, standing);
        match_wholes_to_parts(matcher, standing);
    }
}

fn can_have_parts(fields: &Fields) -> bool {
    let is_sequence = fields
        .connection_type()
        .is_some_and(|own| own.family().name() == SEQUENCE);
    let has_three_sheets = fields.partners().is_some_and(|partners| partners.len() > 2);
    is_sequence || (has_three_sheets && fields.dimension() == Some(Dimension::Point))
}

fn point_of(fields: &Fields) -> Option<Point> {
    match fields.geometry()? {
        Geometry::Point(point) => Some(*point),
        _ => None,
    }
}

impl<'p> Points<'p> {
    fn new(fields: Vec<&'p Fields>, radius: f64) -> Self {
        let numbered = fields.iter().zip(0..);
        Self {
            nearby: Nearby::new(
                numbered.filter_map(|(own, number)| Some((point_of(own)?, number))),
            ),
            used: vec![false; fields.len()],
            fields,
            radius,
        }
    }

    /// The unused ones near a place that have this type, the nearest first.
    fn near(&self, place: Point, family: &str) -> Vec<usize> {
        let distance = |number: &usize| {
            point_of(self.fields[*number]).map_or(f64::INFINITY, |own| vector::distance(own, place))
        };
        let mut near: Vec<usize> = self.nearby.within(place, self.radius).take(CROWD).collect();
        near.retain(|number| {
            let own_type = self.fields[*number].connection_type();
            let has_type = own_type.is_some_and(|own| own.family().name() == family);
            has_type && !self.used[*number] && distance(number) <= self.radius
        });
        near.sort_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)));
        near
    }

    fn take_parts_of(&mut self, whole: &Fields) -> Option<Parts> {
        let parts = match point_of(whole) {
            Some(place) => self.links_of(whole, place)?,
            None => self.points_of(whole)?,
        };
        for member in &parts.members {
            self.used[*member] = true;
        }
        Some(parts)
    }

    fn points_of(&self, whole: &Fields) -> Option<Parts> {
        let (process, places) = sequence::points(whole)?;
        let mut members = Vec::new();
        for place in &places {
            let mut near = self.near(*place, process).into_iter();
            members.extend(near.find(|own| !Kinship::of(self.fields[*own], whole).differs()));
        }
        members.sort_unstable();
        members.dedup();
        if members.is_empty() {
            return None;
        }
        Some(Parts {
            are_all: members.len() == places.len(),
            members,
        })
    }

    /// Links each join some of the sheets, and together all of them.
    fn links_of(&self, whole: &Fields, place: Point) -> Option<Parts> {
        let sheets = whole.partners()?;
        let mut members = Vec::new();
        let mut joined = Vec::new();
        for number in self.near(place, whole.connection_type()?.family().name()) {
            let Some(own) = self.fields[number].partners() else {
                continue;
            };
            let is_link = (2..sheets.len()).contains(&own.len())
                && own.iter().all(|sheet| sheets.contains(sheet));
            if is_link && !joined.contains(&own) {
                members.push(number);
                joined.push(own);
            }
        }
        let is_joined = |sheet| joined.iter().any(|own| own.contains(sheet));
        if !sheets.iter().all(is_joined) {
            return None;
        }
        Some(Parts {
            members,
            are_all: true,
        })
    }
}

/// The file has the parts, and the master has the whole.
fn match_parts_to_wholes(matcher: &mut Matcher<'_>, standing: Standing) {
    if !matcher.has_work() {
        return;
    }
    let is_whole =
        |history: &History| history.head.exists() && can_have_parts(&history.head.fields);
    let pool = Pool::of(matcher, standing, is_whole);
    if pool.is_empty() {
        return;
    }
    let incoming = matcher.incoming;
    let open = matcher.open();
    let fields = open
        .iter()
        .map(|ordinal| &incoming[*ordinal].fields)
        .collect();
    let mut points = Points::new(fields, matcher.master.policy.match_radius);
    for whole in pool.candidates.iter().filter(|whole| !whole.was_dropped) {
        let Some(parts) = points.take_parts_of(&whole.fields) else {
            continue;
        };
        let ordinals: Vec<usize> = parts.members.iter().map(|member| open[*member]).collect();
        if parts.are_all && fold(matcher, &ordinals, whole) {
            continue;
        }
        let mut inquiry = Inquiry::new("form", Doubt::OtherForm);
        inquiry.offers.push(Offer::of(whole, matcher));
        inquiry.proposed = ordinals.iter().map(|ordinal| (*ordinal, Some(0))).collect();
        ask_to_replace(matcher, &inquiry);
    }
}

/// The file has the whole, and the master has the parts.
fn match_wholes_to_parts(matcher: &mut Matcher<'_>, standing: Standing) {
    let mut wholes = matcher.open();
    wholes.retain(|ordinal| can_have_parts(&matcher.incoming[*ordinal].fields));
    if wholes.is_empty() {
        return;
    }
    let is_point = |history: &History| point_of(&history.head.fields).is_some();
    let mut candidates = Pool::of(matcher, standing, is_point).candidates;
    candidates.retain(|candidate| !candidate.was_dropped);
    let fields = candidates
        .iter()
        .map(|candidate| &*candidate.fields)
        .collect();
    let mut points = Points::new(fields, matcher.master.policy.match_radius);
    for ordinal in wholes {
        let Some(parts) = points.take_parts_of(&matcher.incoming[ordinal].fields) else {
            continue;
        };
        let mut inquiry = Inquiry::new("form", Doubt::OtherForm);
        inquiry.proposed.push((ordinal, Some(0)));
        for member in parts.members {
            inquiry.offers.push(Offer::of(&candidates[member], matcher));
        }
        ask_to_replace(matcher, &inquiry);
    }
}

/// Takes the parts for what the sender's tool makes of the whole, if they agree in all that they
/// say. The whole then stays, and gets that.
fn fold(matcher: &mut Matcher<'_>, ordinals: &[usize], whole: &Candidate<'_>) -> bool {
    let base = matcher.base(&matcher.unstamped(whole.index, super::Mode::Recognised));
    // Whoever drew the whole, and now sends the parts, has changed the design.
    let is_its_author =
        base.is_own_work() && base.known().is_some_and(|own| own.has(&Field::GEOMETRY));
    let are_plain = ordinals
        .iter()
        .all(|own| matcher.incoming[*own].intent == Intent::Describe);
    if is_its_author || !are_plain || matcher.context.options.scope == Scope::Literal {
        return false;
    }
    let said = |ordinal: &usize| said_of_whole(&matcher.incoming[*ordinal].fields, &whole.fields);
    let Some(mut folded) = said(&ordinals[0]) else {
        return false;
    };
    if !ordinals
        .iter()
        .all(|ordinal| said(ordinal).is_some_and(|own| own.same(&folded)))
    {
        return false;
    }
    folded.assign(&Field::TYPE, whole.fields.get(&Field::TYPE));
    matcher.recognise(ordinals[0], whole.index, Evidence::Place);
    for ordinal in &ordinals[1..] {
        matcher.settle(*ordinal, Identity::Idle);
    }
    matcher.matching.folded.push((ordinals[0], folded));
    let message = format!(
        "{} connections are {} in another form; it keeps its form, place and label, and takes their other values",
        ordinals.len(),
        whole.fields.title()
    );
    let position = matcher.incoming[ordinals[0]].position;
    matcher.matching.diagnostics.warn(position, message);
    true
}

/// What a part says that is not about its form, unless the whole has no room for some of that.
fn said_of_whole(part: &Fields, whole: &Fields) -> Option<Fields> {
    let mut said = Fields::new();
    for (field, value) in part.iter() {
        let is_form = matches!(
            field.node,
            Node::LABEL
                | Node::IDENT
                | Node::PARTNERS
                | Node::TYPE
                | Node::GEOMETRY
                | Node::STACKING
        );
        if !is_form {
            said.set(in_other_form(field, whole)?, value.clone());
        }
    }
    Some(said)
}

/// With the answer `incoming`, the incoming form takes the place of the master's.
fn ask_to_replace(matcher: &mut Matcher<'_>, inquiry: &Inquiry) {
    for offer in &inquiry.offers {
        matcher.claim(offer.index);
    }
    if inquiry.ask(matcher) != Some(&Answer::Incoming) {
        inquiry.drop_all(matcher);
        return;
    }
    let heirs: Vec<usize> = inquiry
        .proposed
        .iter()
        .map(|(ordinal, _)| *ordinal)
        .collect();
    for heir in &heirs {
        matcher.settle(*heir, Identity::New);
    }
    for offer in &inquiry.offers {
        matcher.matching.retired.push(Retired {
            index: offer.index,
            revision: offer.revision,
            heirs: heirs.clone(),
        });
    }
}
