// A page that is opened from disk may not start a worker, so the search runs in a hidden frame.
// With "iframe-worker" in this file's name, Zensical does not send readers to the network for one.
if (location.protocol === "file:") {
  window.Worker = class {
    constructor(url) {
      this.frame = Object.assign(document.createElement("iframe"), { hidden: true });
      document.body.append(this.frame);
      const inside = this.frame.contentWindow;
      inside.postMessage = (data) => this.onmessage?.({ data: structuredClone(data) });
      const script = Object.assign(inside.document.createElement("script"), { src: url });
      this.loaded = new Promise((resolve) => { script.onload = resolve; });
      inside.document.head.append(script);
    }

    async postMessage(message) {
      await this.loaded;
      const inside = this.frame.contentWindow;
      inside?.dispatchEvent(new MessageEvent("message", { data: inside.structuredClone(message) }));
    }

    terminate() {
      this.frame.remove();
    }
  };
}
