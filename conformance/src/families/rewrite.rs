//! What the rules of the ledgers share to look at a pattern and to rewrite it.

use dialex_ir::Node;

use crate::Request;

/// Whether the pattern of `request` is valid, and has a node that is `wanted`.
pub(super) fn has(request: &Request, wanted: impl Fn(&Node) -> bool) -> bool {
    request
        .parse()
        .is_ok_and(|pattern| pattern.root().descendants().any(wanted))
}

/// `request` with the source of some nodes replaced. Nodes inside a replaced one are not asked.
pub(super) fn replacing(request: &Request, replace: impl Fn(&Node) -> Option<Vec<u8>>) -> Request {
    let Ok(parsed) = request.parse() else {
        return request.clone();
    };
    let (mut pattern, mut copied) = (Vec::new(), 0);
    // A frontend may put the parts of a node in another order than the source has them.
    let mut nodes = Vec::from_iter(parsed.root().descendants());
    nodes.sort_by_key(|node| node.span().start);
    for node in nodes {
        let span = node.span();
        if let Some(source) = replace(node).filter(|_| span.start >= copied) {
            pattern.extend(&request.pattern[copied..span.start]);
            pattern.extend(source);
            copied = span.end;
        }
    }
    pattern.extend(&request.pattern[copied..]);
    request.changed(|changed| changed.pattern = pattern)
}
