import { FIRST_STEP, type Linked } from './link/encode.js';
import { addEvent, removeEvent } from './model/edits.js';
import { MAX_EVENTS, type Sample, type Setup } from './model/setup.js';
import { type History, historyOf } from './simulation/history.js';
import { simulate, type Simulation } from './simulation/simulate.js';

interface PageState extends Linked {
  /** The index of the event being edited. */
  readonly selected: number;
  /** A message about the page as a whole, such as a bad link. */
  readonly notice?: string | undefined;
}

/** The state, with all that follows from it. */
export interface Scene extends PageState, Simulation {
  readonly stepsTaken: number;
  readonly history: History;
}

export interface Store {
  readonly scene: () => Scene;
  /** Calls `render` now and after every change. */
  readonly subscribe: (render: (scene: Scene) => void) => void;
  readonly open: (linked: Linked & Pick<PageState, 'notice'>) => void;
  readonly edit: (change: Partial<Setup>) => void;
  readonly select: (index: number) => void;
  readonly add: (place?: Pick<Sample, 'at' | 'arrives'>) => void;
  readonly removeSelected: () => void;
  readonly goTo: (step: number) => void;
}

function sceneOf(state: PageState, previous?: Scene): Scene {
  const { steps, problem } = previous?.setup === state.setup ? previous : simulate(state.setup);
  const stepsTaken = Math.min(state.step ?? Infinity, steps.length);
  const selected = Math.max(Math.min(state.selected, state.setup.events.length - 1), 0);
  return { ...state, selected, steps, problem, stepsTaken, history: historyOf(steps.slice(0, stepsTaken)) };
}

export function createStore(initial: Linked): Store {
  const renderers: ((scene: Scene) => void)[] = [];
  let scene = sceneOf({ ...initial, selected: 0 });

  function update(change: Partial<PageState>): void {
    scene = sceneOf({ ...scene, notice: undefined, ...change }, scene);
    for (const render of renderers) render(scene);
  }

  /** At the first step an edit would seem to do nothing, so there it brings the whole run into view. */
  function revise(setup: Setup, selected = scene.selected): void {
    update({ setup, selected, step: scene.step === FIRST_STEP ? undefined : scene.step });
  }

  return {
    scene: () => scene,
    subscribe(render) {
      renderers.push(render);
      render(scene);
    },
    open: (linked) => update({ ...linked, selected: 0 }),
    edit: (change) => revise({ ...scene.setup, ...change }),
    select: (selected) => update({ selected }),
    add(place) {
      const { length } = scene.setup.events;
      if (length < MAX_EVENTS) revise(addEvent(scene.setup, place), length);
      else update({ notice: `The plane is full: it holds at most ${MAX_EVENTS} events.` });
    },
    removeSelected: () => revise(removeEvent(scene.setup, scene.selected)),
    // The last step is kept as "all of them", so that the whole run stays in view while it is edited.
    goTo: (step) => update({ step: step < scene.steps.length ? Math.max(step, 0) : undefined }),
  };
}
