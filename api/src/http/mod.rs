//! The routes.

mod body;
mod failure;
mod files;
mod graphql;
mod observe;
mod page;

use actix_web::{HttpRequest, HttpResponse, web};
use jointbase_store::operations::{Archive, Download, Original, run_named};
use jointbase_store::{Caller, Error, Export, Federation, Robot, Store};
pub use observe::{Metrics, observe};
use tokio::sync::watch;

use self::failure::Answer;
use crate::blocking;
use crate::gate::{Credentials, Gate};
use crate::graphql::Service;

pub struct State {
    pub store: Store,
    pub gate: Gate,
    pub service: Service,
    pub metrics: Metrics,
    pub upload_limit: usize,
    /// Turns true when the server is told to stop.
    pub stopping: watch::Receiver<bool>,
}

impl State {
    async fn caller(&self, request: &HttpRequest) -> Result<Caller, Error> {
        self.gate.caller(&Credentials::of(request.headers())).await
    }
}

pub fn routes(config: &mut web::ServiceConfig) {
    fn download<D: Download + Send + 'static>() -> actix_web::Resource {
        web::resource(format!("/projects/{{project}}/{}", D::NAME)).get(files::download::<D>)
    }
    config
        .service(web::resource("/").get(page::index))
        .service(web::resource("/page/{file:.+}").get(page::file))
        .service(
            web::resource("/graphql")
                .post(graphql::post)
                .get(graphql::socket),
        )
        .service(web::resource("/graphiql").get(graphql::graphiql))
        .service(web::resource("/projects/{project}/contributions").post(files::upload))
        .service(web::resource("/projects/{project}/restore").post(files::restore))
        .service((
            download::<Export>(),
            download::<Original>(),
            download::<Robot>(),
            download::<Federation>(),
            download::<Archive>(),
        ))
        .service(web::resource("/operations/{name}").post(operation))
        .service(web::resource("/healthz").get(health))
        .service(web::resource("/metrics").get(observe::metrics))
        .default_service(web::to(|| async {
            Answer::Err(Error::not_found("there is no such route").into())
        }));
}

async fn health(state: web::Data<State>) -> HttpResponse {
    match blocking(move || state.store.check_health()).await {
        Ok(()) => HttpResponse::Ok().content_type("text/plain").body("ok\n"),
        Err(_) => HttpResponse::ServiceUnavailable()
            .content_type("text/plain")
            .body("the database does not answer\n"),
    }
}

/// What `jointbase --server` calls.
async fn operation(
    state: web::Data<State>,
    request: HttpRequest,
    name: web::Path<String>,
    payload: web::Payload,
) -> Answer {
    let caller = state.caller(&request).await?;
    let body = body::read(&request, payload, body::JSON_LIMIT.min(state.upload_limit)).await?;
    let result = blocking(move || run_named(&state.store, &caller, &name, &body)).await?;
    Ok(HttpResponse::Ok()
        .content_type("application/json")
        .body(result))
}

fn media_type(file_name: &str) -> &'static str {
    match file_name.rsplit('.').next().unwrap_or_default() {
        "xml" | "stpx" => "application/xml",
        "json" => "application/json",
        "csv" => "text/csv; charset=utf-8",
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        "zip" => "application/zip",
        "xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        _ => "application/octet-stream",
    }
}
