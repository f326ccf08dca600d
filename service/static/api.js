// Requests to the service. Paths are relative, so that a proxy may serve it under a prefix.

/** An error whose message is meant for the user. */
export class Problem extends Error {
  constructor(message, status = null) {
    super(message);
    this.status = status;
  }
}

export const NEEDS_KEY = 401;

/** The requests for one answer, which share an API key and are abandoned together. */
export class Client {
  #key;
  #controller = new AbortController();

  constructor(key) {
    this.#key = key;
  }

  abandon() {
    this.#controller.abort();
  }

  get abandoned() {
    return this.#controller.signal.aborted;
  }

  /** A file travels as bytes, so that the service finds its encoding. */
  synthesize({ spec, file, options }) {
    if (!file) {
      const body = JSON.stringify({ spec, ...options });
      return this.#call("synthesize", body, { "Content-Type": "application/json" });
    }
    const form = new FormData();
    form.append("file", new Blob([file.bytes]), file.name);
    form.append("options", JSON.stringify(options));
    return this.#call("synthesize/file", form);
  }

  distribution(wires) {
    return this.#call(`stats/distribution?wires=${wires}`);
  }

  async #call(path, body, headers = {}) {
    if (/[^!-~]/.test(this.#key)) {
      throw new Problem("An API key has only ASCII letters, digits and punctuation.", NEEDS_KEY);
    }
    if (this.#key) headers.Authorization = `Bearer ${this.#key}`;
    const { signal } = this.#controller;
    const response = await fetch(path, { method: body ? "POST" : "GET", body, headers, signal })
      .catch(() => null);
    if (!response) throw new Problem("The service did not answer. Check that it is running.");
    const reply = await response.json().catch(() => null);
    if (response.ok && reply) return reply;
    if (response.status === NEEDS_KEY && !this.#key) {
      throw new Problem("This service needs an API key. Enter it below.", NEEDS_KEY);
    }
    const fallback = `The service's reply could not be read (status ${response.status}).`;
    throw new Problem(reply?.detail ?? fallback, response.status);
  }
}
