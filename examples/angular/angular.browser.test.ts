// One file for the runner, so that all the checks share one installation and one browser.
import './checks/package.js';
import './checks/dashboard.js';
import './checks/shop.js';
import './checks/batcher.js';
import './checks/panes.js';
import './checks/sessions.js';
import './checks/zone.js';
