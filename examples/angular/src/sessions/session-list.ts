import { DatePipe } from '@angular/common';
import { Component, computed } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Subject } from 'rxjs';
import { type Action, isLogout, type Session, userSessions } from './user-sessions';

function statusOf({ isFinal, value }: Session): string {
  if (!isFinal) return 'Active';
  return value.some(isLogout) ? 'Logged out' : 'Timed out';
}

@Component({
  selector: 'app-session-list',
  imports: [DatePipe],
  templateUrl: './session-list.html',
})
export class SessionList {
  private readonly actions = new Subject<Action>();
  private readonly sessions = toSignal(userSessions(this.actions), { initialValue: [] });

  protected readonly rows = computed(() =>
    this.sessions()
      .map((session) => ({
        ...session,
        views: session.value.filter((action) => !isLogout(action)).length,
        status: statusOf(session),
      }))
      .reverse(),
  );

  protected act(user: string, type: Action['type']): void {
    this.actions.next({ user: user.trim() || 'Guest', type });
  }
}
