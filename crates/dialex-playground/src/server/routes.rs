//! What each HTTP request gets.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use dialex_cases::{Answer, FailureKind};
use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderMap};
use hyper::{Method, Request, StatusCode};
use tokio::time::timeout;

use super::files::FILES;
use crate::answer_batch;

type Response = hyper::Response<Full<Bytes>>;

const REQUEST_BYTES: usize = 16 << 20;
/// `page/wasm/transport.js` has the same limit.
const REQUEST_TIME: Duration = Duration::from_secs(10);

const JSON_LINES: &str = "application/jsonl; charset=utf-8";

pub async fn respond(request: Request<Incoming>, port: u16) -> Response {
    if !is_from_the_page(request.headers(), port) {
        let message = format!("the playground answers only as http://127.0.0.1:{port}");
        return failure(StatusCode::FORBIDDEN, FailureKind::Request, &message);
    }
    match (request.method(), request.uri().path()) {
        (&Method::POST, "/batch") => timeout(REQUEST_TIME, batch(request.into_body()))
            .await
            .unwrap_or_else(|_| {
                let message = format!("stopped after {} seconds", REQUEST_TIME.as_secs());
                failure(
                    StatusCode::SERVICE_UNAVAILABLE,
                    FailureKind::Limit,
                    &message,
                )
            }),
        (&Method::GET | &Method::HEAD, path) => file(path),
        _ => failure(
            StatusCode::METHOD_NOT_ALLOWED,
            FailureKind::Request,
            "requests go to POST /batch",
        ),
    }
}

/// Any site that the user visits can send requests to loopback. Its name then shows in `Origin`,
/// or in `Host` if it has pointed that name at this machine.
fn is_from_the_page(headers: &HeaderMap, port: u16) -> bool {
    let is_ours = |authority: &str| {
        let (name, given) = authority.split_once(':').unwrap_or((authority, "80"));
        matches!(name, "127.0.0.1" | "localhost") && given == port.to_string()
    };
    let all_are_ours = |name, scheme| {
        headers.get_all(name).iter().all(|value| {
            let authority = value
                .to_str()
                .ok()
                .and_then(|text| text.strip_prefix(scheme));
            authority.is_some_and(is_ours)
        })
    };
    headers.contains_key(header::HOST)
        && all_are_ours(header::HOST, "")
        && all_are_ours(header::ORIGIN, "http://")
}

/// Stops a batch when nobody waits for it any more. Its future is dropped when the time is up, and
/// when the client hangs up, as the page does at the next keystroke.
#[derive(Default)]
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

async fn batch(body: Incoming) -> Response {
    let too_large = || {
        let message = format!("a request may have at most {} MiB", REQUEST_BYTES >> 20);
        failure(StatusCode::PAYLOAD_TOO_LARGE, FailureKind::Limit, &message)
    };
    if body.size_hint().lower() > REQUEST_BYTES as u64 {
        return too_large();
    }
    let requests = match Limited::new(body, REQUEST_BYTES).collect().await {
        Ok(collected) => collected.to_bytes(),
        Err(error) if error.is::<LengthLimitError>() => return too_large(),
        Err(error) => {
            return failure(
                StatusCode::BAD_REQUEST,
                FailureKind::Request,
                &error.to_string(),
            );
        }
    };
    let guard = CancelOnDrop::default();
    let cancel = Arc::clone(&guard.0);
    match tokio::task::spawn_blocking(move || answer_batch(&requests, &cancel)).await {
        Ok(answers) => response(StatusCode::OK, JSON_LINES, answers),
        Err(_) => failure(
            StatusCode::INTERNAL_SERVER_ERROR,
            FailureKind::Unsupported,
            "dialex failed on this request, which is a bug",
        ),
    }
}

fn file(path: &str) -> Response {
    let wanted = match path {
        "/" => "index.html",
        _ => path.strip_prefix('/').unwrap_or(path),
    };
    let Some(&(name, content)) = FILES.iter().find(|(name, _)| *name == wanted) else {
        return failure(StatusCode::NOT_FOUND, FailureKind::Request, "no such file");
    };
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    response(StatusCode::OK, media_type, content)
}

fn failure(status: StatusCode, kind: FailureKind, message: &str) -> Response {
    let line = format!("{}\n", Answer::error(kind, message));
    response(status, JSON_LINES, line)
}

fn response(status: StatusCode, media_type: &'static str, body: impl Into<Bytes>) -> Response {
    hyper::Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, media_type)
        .header(header::CACHE_CONTROL, "no-cache")
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        // The rest of the policy is in index.html, where a static build has it too.
        .header(header::CONTENT_SECURITY_POLICY, "frame-ancestors 'none'")
        .body(Full::new(body.into()))
        .expect("the headers are constants")
}
