// rxjs-event-time needs TypeScript 5.4 or later. Its types use NoInfer, and an older compiler would leave the values
// of panes unchecked, in silence. Please upgrade TypeScript.
//
// package.json sends older compilers here. This file is no module on purpose: their error then shows its name.
