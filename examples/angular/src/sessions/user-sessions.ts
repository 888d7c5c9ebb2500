import type { Observable } from 'rxjs';
import {
  anyOf,
  closeOn,
  countTrigger,
  type Pane,
  processingTimeTrigger,
  scanWindows,
  session,
  windowByProcessingTime,
  withTrigger,
} from 'rxjs-event-time';

export interface Action {
  readonly user: string;
  readonly type: 'view' | 'logout';
}

export type Session = Pane<string, readonly Action[]>;

export const isLogout = (action: Action): boolean => action.type === 'logout';

export function userSessions(actions: Observable<Action>): Observable<readonly Session[]> {
  return actions.pipe(
    windowByProcessingTime({ window: session('15s'), key: (action) => action.user }),
    // A pane for each action, and a final one at a logout or after 15 quiet seconds.
    withTrigger(anyOf(countTrigger(1), closeOn(isLogout), processingTimeTrigger())),
    scanWindows({ maxPanes: 20 }),
  );
}
