/** A language client that can be stopped at any moment without alarming anyone. */
import type { CancellationToken } from "vscode";
import { LanguageClient, MessageSignature } from "vscode-languageclient/node";

/** A message on its way out when the stop comes fails with "Starting server failed", though nothing is wrong. */
export class QuietlyStoppingClient extends LanguageClient {
  private isDismissed = false;

  override dispose(timeout?: number): Promise<void> {
    this.isDismissed = true;
    return super.dispose(timeout);
  }

  override handleFailedRequest<T>(type: MessageSignature, token: CancellationToken | undefined, error: unknown, fallback: T, ...rest: boolean[]): T {
    return this.isDismissed ? fallback : super.handleFailedRequest(type, token, error, fallback, ...rest);
  }

  override error(message: string, data?: unknown, showNotification?: boolean | "force"): void {
    if (this.isDismissed) {
      this.debug(message, data, false);
    } else {
      super.error(message, data, showNotification);
    }
  }
}
