// What the page and the server agree on.

export interface ServiceRequest {
  readonly id: number;
  /** When it happened, which is up to `MAX_DELAY` before it is sent. */
  readonly at: number;
  readonly service: string;
  readonly latency: number;
}

/** One thing that happened in the shop. Like a request, it is sent up to `MAX_DELAY` later. */
export type ShopEvent = { readonly id: string; readonly at: number } & (
  | { readonly type: 'view' | 'cart' | 'checkout'; readonly user: string }
  | { readonly type: 'order' | 'payment'; readonly order: string; readonly amount: number }
  | { readonly type: 'probe'; readonly latency: number }
  | { readonly type: 'meter'; readonly watts: number }
);

export interface FeedMessage {
  readonly shop: readonly ShopEvent[];
  readonly requests: readonly ServiceRequest[];
  /** The server's time up to which the feed has got. A page that reconnects passes it as `?since=`. */
  readonly position: number;
  /** Whether history or a backlog has been sent in full. */
  readonly isLive: boolean;
  readonly stopped: readonly string[];
}

export const MAX_DELAY = 2000;

/** The busiest come first. */
export const SERVICES = `
  gateway catalog search checkout cart images auth pricing inventory reviews
  payments orders accounts shipping recommend sessions wishlist coupons tax currency
  fraud email analytics stores tracking returns loyalty ads push address
  support chat video feeds sitemap invoices refunds sellers payouts bundles
  sizing gifts sms consent flags translate surveys warranty exports audit`
  .trim()
  .split(/\s+/);
