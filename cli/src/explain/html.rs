//! An explanation as one page, with no script and nothing to fetch.

use std::cmp::Reverse;

use super::text::{Sheet, grouped, share, short_name};
use super::treemap::Tile;
use super::{Column, Explanation, PRODUCTIONS};
use crate::terminal::{excerpt, printable};

/// The map has the shape that the style sheet gives it.
const MAP: Tile = Tile { x: 0.0, y: 0.0, width: 1000.0, height: 400.0 };
/// Smaller parts of a group share one tile.
const MAX_TILES: usize = 48;
const LEGEND_ENTRIES: usize = 10;
/// The graph of a table shows its costliest columns that predict or are predicted.
const MAX_GRAPH_ROWS: usize = 48;
const ROW_HEIGHT: usize = 22;
const ARC_ROOM: usize = 260;
const BAR_ROOM: f64 = 200.0;
const NAMES_ROOM: usize = 480;

/// Safe between tags and in a quoted attribute.
fn escaped(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    entities.iter().fold(printable(text), |text, (mark, entity)| text.replace(mark, entity))
}

impl Sheet {
    /// `figure` stands between the title and the table.
    fn to_html(&self, figure: &str) -> String {
        let row = |tag: &str, cells: &[String]| {
            let cells = cells.iter().zip(&self.headings).map(|(cell, heading)| {
                let class = if heading.starts_with('>') { r#" class="number""# } else { "" };
                let text = if tag == "th" { cell.trim_start_matches('>') } else { cell };
                format!("<{tag}{class}>{}</{tag}>", escaped(text))
            });
            format!("<tr>{}</tr>\n", cells.collect::<String>())
        };
        let (title, note, head) = (escaped(&self.title), escaped(&self.note), row("th", &self.headings));
        let body: String = self.rows.iter().map(|cells| row("td", cells)).collect();
        format!(
            "<h2>{title}</h2>\n<div class=\"scroll\">{figure}<table>\n{head}{body}</table></div>\n<p class=\"note\">{note}</p>\n"
        )
    }
}

/// A table, or what belongs to none, with the name and bytes of each part.
struct Group {
    name: String,
    parts: Vec<(String, u64)>,
    colour: String,
}

impl Group {
    fn new(name: String, mut parts: Vec<(String, u64)>, colour: String) -> Self {
        parts.retain(|&(_, bytes)| bytes > 0);
        parts.sort_by_key(|&(_, bytes)| Reverse(bytes));
        if parts.len() > MAX_TILES {
            let small = parts.split_off(MAX_TILES - 1);
            parts.push((format!("{} more", small.len()), small.iter().map(|(_, bytes)| bytes).sum()));
            parts.sort_by_key(|&(_, bytes)| Reverse(bytes));
        }
        Self { name, parts, colour }
    }

    fn bytes(&self) -> u64 {
        self.parts.iter().map(|(_, bytes)| bytes).sum()
    }

    fn tiles(&self, area: Tile, archive_bytes: u64) -> String {
        let tiles = area.divide(&self.parts.iter().map(|&(_, bytes)| bytes).collect::<Vec<_>>());
        let tile = |(Tile { x, y, width, height }, (name, bytes)): (Tile, &(String, u64))| {
            let size = escaped(&format!("{} bytes, {}", grouped(*bytes), share(*bytes, archive_bytes)));
            let name = escaped(name);
            let label = match (width, height) {
                (85.0.., 38.0..) => format!("<span>{name}</span><span>{size}</span>"),
                (34.0.., 20.0..) => format!("<span>{name}</span>"),
                _ => String::new(),
            };
            let [x, width] = [x, width].map(|length| 100.0 * length / MAP.width);
            let [y, height] = [y, height].map(|length| 100.0 * length / MAP.height);
            let place = format!("left:{x:.3}%;top:{y:.3}%;width:{width:.3}%;height:{height:.3}%");
            let (group, colour) = (escaped(&self.name), &self.colour);
            format!("<div style=\"{place};background:{colour}\" title=\"{group}: {name}, {size}\">{label}</div>\n")
        };
        tiles.into_iter().zip(&self.parts).map(tile).collect()
    }
}

impl Explanation {
    /// The picture of where the bytes go. Pools are shared out among their columns.
    fn map(&self) -> String {
        let part = |&place: &usize| (self.columns[place].name.clone(), self.columns[place].cost());
        let table = |(number, (name, places)): (usize, &(String, Vec<usize>))| {
            // The golden angle keeps neighbouring hues apart.
            let colour = format!("hsl({} 60% 76%)", (207 + 137 * number) % 360);
            Group::new(self.table_title(name), places.iter().map(part).collect(), colour)
        };
        let mut groups: Vec<Group> = self.tables.iter().enumerate().map(table).collect();
        let others = self.others.iter().filter(|other| !matches!(other.kind, "pool" | "productions"));
        let others = others.map(|other| (other.kind.into(), other.coded_bytes)).chain([part(&PRODUCTIONS)]);
        groups.push(Group::new("Structure and framing".into(), others.collect(), "hsl(210 8% 78%)".into()));
        groups.retain(|group| group.bytes() > 0);
        groups.sort_by_key(|group| Reverse(group.bytes()));

        let archive_bytes = self.report.archive_bytes;
        let areas = MAP.divide(&groups.iter().map(Group::bytes).collect::<Vec<_>>());
        let tiles: String = groups.iter().zip(areas).map(|(group, area)| group.tiles(area, archive_bytes)).collect();
        let entry = |group: &Group| {
            let (name, part) = (escaped(&group.name), escaped(&share(group.bytes(), archive_bytes)));
            format!("<span><i style=\"background:{}\"></i>{name}, {part}</span>", group.colour)
        };
        let legend: String = groups.iter().take(LEGEND_ENTRIES).map(entry).collect();
        format!("<h2>Where the bytes go</h2>\n<div class=\"map\">\n{tiles}</div>\n<p class=\"legend\">{legend}</p>\n")
    }

    /// The picture of which columns of a table predict which, or nothing if none does.
    fn graph(&self, places: &[usize]) -> String {
        let inner = |place: usize| self.columns[place].predictors.iter().filter(|it| places.binary_search(it).is_ok());
        let mut shown: Vec<usize> =
            places.iter().flat_map(|&place| inner(place).flat_map(move |&it| [it, place])).collect();
        shown.sort_by_key(|&place| (Reverse(self.columns[place].cost()), place));
        shown.dedup();
        shown.truncate(MAX_GRAPH_ROWS);
        shown.sort_unstable();
        let Some(longest) =
            shown.iter().map(|&place| self.columns[place].raw_bytes.max(self.columns[place].cost())).max()
        else {
            return String::new();
        };
        let letters = shown.iter().map(|&place| short_name(&self.columns[place].name).chars().count()).max();
        let (text_x, middle) = (ARC_ROOM + 16, |row: usize| ROW_HEIGHT * row + ROW_HEIGHT / 2);
        let bar_x = text_x + 8 * letters.unwrap_or(0) + 12;
        let row = |(row, &place): (usize, &usize)| {
            let (column, y): (&Column, _) = (&self.columns[place], middle(row));
            let arc = |from: usize| {
                let (reach, start) =
                    (ARC_ROOM - 24 - (ARC_ROOM - 24) * row.abs_diff(from) / shown.len(), middle(from) + 4);
                let (end, base) = (y - 3, ARC_ROOM - 8);
                format!(
                    "<path d=\"M{ARC_ROOM} {start}C{reach} {start} {reach} {end} {base} {end}\"/>\
                     <polygon points=\"{base},{} {ARC_ROOM},{end} {base},{}\"/>",
                    end - 4,
                    end + 4
                )
            };
            let arcs: String = inner(place).filter_map(|it| shown.binary_search(it).ok()).map(arc).collect();
            let given: Vec<_> = inner(place).map(|&other| short_name(&self.columns[other].name)).collect();
            let bar = |class, bytes: u64| {
                let width = (BAR_ROOM * bytes as f64 / longest.max(1) as f64).max(1.0);
                format!("<rect class=\"{class}\" x=\"{bar_x}\" y=\"{}\" width=\"{width:.1}\" height=\"10\"/>", y - 5)
            };
            format!(
                "<g><title>{}</title>{arcs}<circle cx=\"{}\" cy=\"{y}\" r=\"4\"/><text x=\"{text_x}\" y=\"{}\">{}</text>{}{}\
                 <text class=\"given\" x=\"{}\" y=\"{}\">{}</text></g>\n",
                escaped(&column.model),
                ARC_ROOM + 5,
                y + 4,
                escaped(&short_name(&column.name)),
                bar("raw", column.raw_bytes),
                bar("coded", column.cost()),
                bar_x + BAR_ROOM as usize + 12,
                y + 4,
                escaped(&excerpt(
                    &if given.is_empty() { String::new() } else { format!("given {}", given.join(", ")) },
                    68
                )),
            )
        };
        format!(
            "<p class=\"note\">An arrow runs from a column to one that it predicts. Bars are raw and coded bytes.</p>\n\
             <svg width=\"{}\" height=\"{}\" role=\"img\" aria-label=\"Which columns predict which\">\n{}</svg>\n",
            bar_x + BAR_ROOM as usize + NAMES_ROOM,
            ROW_HEIGHT * shown.len(),
            shown.iter().enumerate().map(row).collect::<String>()
        )
    }

    pub fn to_html(&self, name: &str) -> String {
        let (name, style) = (escaped(name), include_str!("page.css"));
        let mut page = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>gramz explain: {name}</title>\n<style>\n{style}</style>\n<h1>{name}</h1>\n"
        );
        page.extend(self.summary().map(|line| format!("<p>{}</p>\n", escaped(&line))));
        page.extend(self.rejections.iter().map(|it| format!("<p class=\"note\">{}</p>\n", escaped(&it.to_string()))));
        page += &self.map();
        page.extend(
            self.tables.iter().map(|(name, places)| self.table_sheet(name, places).to_html(&self.graph(places))),
        );
        page.extend(self.closing_sheets().iter().map(|sheet| sheet.to_html("")));
        page + "</html>\n"
    }
}
