import { convert, inspect } from "../package/index.js";
import type { Reply, Request } from "./jobs.js";

async function answer(request: Request): Promise<Reply> {
  try {
    const { file } = request;
    return { result: await (request.task === "convert" ? convert(file, request.options) : inspect(file, request.options)) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  const reply = await answer(data);
  const bytes = "result" in reply ? reply.result.bytes : undefined;
  self.postMessage(reply, { transfer: bytes instanceof Uint8Array ? [bytes.buffer] : [] });
};
