//! GraphQL over POST and over WebSocket.

use std::future::ready;
use std::pin::pin;
use std::time::Duration;

use actix_web::{HttpRequest, HttpResponse, web};
use actix_ws::{AggregatedMessage, CloseCode, CloseReason, MessageStream, Session};
use async_graphql::http::{GraphiQLSource, WebSocket, WebSocketProtocols, WsMessage};
use async_graphql::{Data, Request, Response};
use futures_util::StreamExt;
use jointbase_store::{Error, Result};

use super::failure::{Answer, Failure};
use super::{State, body};
use crate::gate::Credentials;
use crate::graphql::{refusal, to_graphql};

/// The most bytes of one WebSocket message.
const MESSAGE_LIMIT: usize = 1 << 20;
/// Often enough for a proxy to keep a quiet subscription open.
const PING_INTERVAL: Duration = Duration::from_secs(30);

pub async fn post(
    state: web::Data<State>,
    request: HttpRequest,
    payload: web::Payload,
) -> HttpResponse {
    match answer(&state, &request, payload).await {
        Ok(response) => HttpResponse::Ok().json(response),
        Err(error) => Failure(error.clone()).with_body(&refusal(error)),
    }
}

async fn answer(state: &State, request: &HttpRequest, payload: web::Payload) -> Result<Response> {
    let credentials = Credentials::of(request.headers());
    let caller = state.gate.caller(&credentials).await?;
    let body = body::read(request, payload, body::JSON_LIMIT.min(state.upload_limit)).await?;
    let query: Request = serde_json::from_slice(&body).map_err(|error| {
        Error::invalid(format!(
            "the body must be JSON such as {{\"query\": \"{{ projects {{ name }} }}\"}}: {error}"
        ))
    })?;
    Ok(state.service.answer(query, caller, credentials).await)
}

pub async fn graphiql() -> HttpResponse {
    let page = GraphiQLSource::build()
        .endpoint("/graphql")
        .subscription_endpoint("/graphql")
        .title("jointbase GraphiQL");
    HttpResponse::Ok()
        .content_type("text/html; charset=utf-8")
        .body(page.finish())
}

pub async fn socket(
    state: web::Data<State>,
    request: HttpRequest,
    payload: web::Payload,
) -> Answer {
    let usage = || {
        Error::invalid(
            "POST a query here, or open a WebSocket with the protocol graphql-transport-ws",
        )
    };
    let offered = request
        .headers()
        .get("sec-websocket-protocol")
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default();
    let protocol: WebSocketProtocols = offered
        .split(',')
        .find_map(|name| name.trim().parse().ok())
        .ok_or_else(usage)?;
    let (answer, session, messages) =
        actix_ws::handle_with_protocols(&request, payload, &[protocol.sec_websocket_protocol()])
            .map_err(|_| usage())?;
    actix_web::rt::spawn(converse(
        state,
        Credentials::of(request.headers()),
        protocol,
        session,
        messages,
    ));
    Ok(answer)
}

async fn converse(
    state: web::Data<State>,
    credentials: Credentials,
    protocol: WebSocketProtocols,
    mut session: Session,
    messages: MessageStream,
) {
    let (gate, mut stopping, replier) =
        (state.gate.clone(), state.stopping.clone(), session.clone());
    // A browser cannot set a header on a WebSocket, so the token may come in the first message.
    let admit = move |first: serde_json::Value| async move {
        let given = ["Authorization", "authorization"]
            .iter()
            .find_map(|name| first.get(name)?.as_str());
        let (credentials, mut data) = (credentials.authorized(given), Data::default());
        gate.caller(&credentials).await.map_err(to_graphql)?;
        data.insert(credentials);
        Ok(data)
    };
    let messages = messages
        .max_frame_size(MESSAGE_LIMIT)
        .aggregate_continuations()
        .max_continuation_size(MESSAGE_LIMIT);
    let texts = messages
        .take_while(|message| ready(!matches!(message, Err(_) | Ok(AggregatedMessage::Close(_)))))
        .filter_map(|message| {
            let mut replier = replier.clone();
            async move {
                match message.ok()? {
                    AggregatedMessage::Text(text) => Some(text.into_bytes()),
                    AggregatedMessage::Ping(bytes) => replier.pong(&bytes).await.ok().and(None),
                    _ => None,
                }
            }
        });
    let mut replies =
        pin!(WebSocket::new(state.service.clone(), texts, protocol).on_connection_init(admit));
    let mut pings =
        tokio::time::interval_at(tokio::time::Instant::now() + PING_INTERVAL, PING_INTERVAL);
    state.metrics.sockets.inc();
    let reason: CloseReason = loop {
        let sent = tokio::select! {
            reply = replies.next() => match reply {
                Some(WsMessage::Text(text)) => session.text(text).await,
                Some(WsMessage::Close(code, why)) => break (CloseCode::from(code), &why[..why.floor_char_boundary(120)]).into(),
                None => break CloseCode::Normal.into(),
            },
            _ = pings.tick() => session.ping(b"").await,
            _ = stopping.changed() => break CloseCode::Away.into(),
        };
        if sent.is_err() {
            break CloseCode::Away.into();
        }
    };
    state.metrics.sockets.dec();
    let _ = session.close(Some(reason)).await;
}
