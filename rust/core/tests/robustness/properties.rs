//! What must hold for any bytes at all. The fuzz targets call these too.

use incgraph::io::{Column, Format, Options, Parser, Rows};
use incgraph::{Error, IncrementalGraph};

fn options([bits, more]: [u8; 2]) -> Options {
    let mut options = Options::default();
    let tables = [Format::Csv, Format::Tsv, Format::EdgeList];
    let others = [
        Format::Dimacs,
        Format::MatrixMarket,
        Format::Dot,
        Format::Arrows,
        Format::Make,
        Format::NetworkX,
        Format::Tntp,
    ];
    let choice = usize::from(bits & 31);
    options.format = tables.into_iter().chain(others).nth((choice % 16).wrapping_sub(6));
    options.header = [None, [None, Some(true), Some(false)][choice % 3]][choice / 16];
    match bits >> 5 {
        1 => options.weight = Column::At(2),
        2 => options.order_by = Column::At(2),
        3 => options.capacity = Column::Named("c".into()),
        4 => (options.decimal, options.comment) = (Some(','), Some(String::new())),
        5 => options.decimals = 18,
        7 => options.order_by = Column::Named("t".into()),
        _ => {}
    }
    let digit = |power: u8| usize::from(more / power % 3);
    options.directed = [None, Some(true), Some(false)][digit(1)];
    options.footer = [None, Some(false), Some(true)][digit(3)];
    options.split = [None, Some(""), Some(", ")][digit(9)].map(String::from);
    options
}

/// Each edge but a loop is followed by its reverse.
fn is_mirrored(rows: &Rows) -> bool {
    let mut edges = rows.edges().filter(|edge| edge.source != edge.target);
    std::iter::from_fn(|| Some((edges.next()?, edges.next()))).all(|(edge, back)| {
        back.is_some_and(|back| (back.target, back.source, back.weight) == (edge.source, edge.target, edge.weight))
    })
}

fn parser(bits: [u8; 2]) -> Parser {
    if bits[0] >> 5 == 6 { Parser::of_demands(options(bits)) } else { Parser::new(options(bits)) }
}

/// The number of edges if they are taken after each line, as from a pipe.
fn edges_from_a_pipe(mut parser: Parser, text: &str) -> Result<usize, Error> {
    let mut edges = 0;
    for line in text.split_inclusive('\n') {
        parser.feed(line)?;
        edges += parser.take_rows().sources.len();
    }
    parser.finish()?;
    Ok(edges + parser.take_rows().sources.len())
}

/// The first two bytes pick options, and the rest is a file. It reads the same however it is cut into
/// pieces, and fails only with a format error.
pub fn parses_or_is_refused(input: &[u8]) {
    let Some((&bits, file)) = input.split_first_chunk() else { return };
    let text = String::from_utf8_lossy(file);
    let parse = |pieces: &[&str]| {
        let mut parser = parser(bits);
        pieces.iter().try_for_each(|piece| parser.feed(piece)).and_then(|()| parser.finish())?;
        Ok((parser.take_rows(), parser.facts().clone()))
    };
    let whole = parse(&[&text]);
    assert_eq!(whole, parse(&Vec::from_iter(text.split_inclusive(['\r', '1', ',', '"']))));
    match whole {
        Err(error) => assert!(matches!(error, Error::Format { .. })),
        Ok((rows, facts)) => {
            assert_eq!(edges_from_a_pipe(parser(bits), &text), Ok(rows.sources.len()));
            assert!(options(bits).directed != Some(false) || (facts.is_undirected && is_mirrored(&rows)));
            assert!(options(bits).directed != Some(true) || !facts.is_undirected);
            // What could be a weight is among all that was not read.
            assert!(
                facts
                    .unread_columns
                    .iter()
                    .flat_map(|(_, name)| name.clone())
                    .all(|name| facts.unread.contains(&Column::Named(name)))
            );
            assert_eq!(rows.sources.len(), rows.targets.len());
            assert!(
                [&rows.capacity, &rows.weight, &rows.lower]
                    .iter()
                    .all(|c| c.is_empty() || c.len() == rows.sources.len())
            );
            let inserted = IncrementalGraph::default().insert_edges(rows.edges()).map(drop);
            assert!(matches!(inserted, Ok(()) | Err(Error::Overflow(_))));
        }
    }
}

/// The first byte picks the version, and the rest is a saved graph's body. Given a valid envelope, it is
/// refused or gives a graph that works.
pub fn loads_or_is_refused(input: &[u8]) {
    let Some((&version, body)) = input.split_first() else { return };
    let mut saved = [
        &b"\x89incgr\r\n"[..],
        &[[3, 1, 2][usize::from(version % 3)], 0, 0, 0],
        &(body.len() as u64).to_le_bytes(),
        body,
    ]
    .concat();
    saved.extend(crc32fast::hash(&saved).to_le_bytes());
    let mut graph = match IncrementalGraph::from_bytes(&saved) {
        Ok((graph, _)) => graph,
        Err(error) => return assert!(matches!(error, Error::Format { .. })),
    };
    let again = graph.to_bytes(b"");
    assert_eq!(IncrementalGraph::from_bytes(&again).unwrap().0.to_bytes(b""), again);
    let mut patience = 0..20;
    graph.set_monitor(Some(Box::new(move |_| patience.next().is_some())));
    let ends = Vec::from_iter(graph.vertices().iter().copied().take(3));
    _ = graph.insert_edges(ends.iter().copied().zip(ends.iter().copied().rev()));
    let oldest = Vec::from_iter(graph.edge_ids().take(2));
    graph.what_if(|graph| _ = graph.remove_edges(oldest));
    ends.iter().for_each(|&vertex| _ = graph.remove_vertex(vertex));
    _ = graph.components();
    for watch in Vec::from_iter(graph.watches().map(|(id, ..)| id)) {
        _ = graph.held_solution(watch);
        if let Ok(solution) = graph.solution(watch) {
            graph.verify(watch, &solution).unwrap();
        }
    }
}
