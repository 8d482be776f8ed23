/** `POST /?target=URL` answers with a code, and `GET /CODE` redirects. */
export class LinkApi {
  constructor(links, log) {
    this.links = links;
    this.log = log;
  }

  listener() {
    return (request, response) => {
      const [path, query] = request.url.split('?');
      if (request.method === 'POST') this.#shorten(new URLSearchParams(query).get('target'), response);
      else this.#redirect(path.slice(1), response);
      this.log.info({ method: request.method, path, status: response.statusCode });
    };
  }

  #shorten(target, response) {
    const code = this.links.shorten(target);
    response
      .writeHead(code ? 201 : 400, { 'content-type': 'text/plain' })
      .end(code ?? 'The target is not a web address.');
  }

  #redirect(code, response) {
    const location = this.links.resolve(code);
    response.writeHead(location ? 302 : 404, location ? { location } : {}).end();
  }
}
