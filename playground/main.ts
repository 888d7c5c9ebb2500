import { followAddressBar } from './link/address-bar.js';
import { decodeLink } from './link/decode.js';
import { createStore } from './store.js';
import { mountCode } from './view/code.js';
import { mountEventEditor } from './view/event-editor.js';
import { mountHeader } from './view/header.js';
import { mountOptions } from './view/options.js';
import { mountOutput } from './view/output.js';
import { mountPlane } from './view/plane/plane.js';
import { mountPlayer } from './view/player.js';
import { mountStory } from './view/story.js';

const store = createStore(decodeLink(location.hash));

followAddressBar(store);
mountHeader(store);
mountOptions(store);
mountPlane(store);
mountPlayer(store);
mountStory(store);
mountEventEditor(store);
mountOutput(store);
mountCode(store);
