import { provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { ClickBursts } from './click-bursts';

bootstrapApplication(ClickBursts, { providers: [provideZoneChangeDetection()] })
  // Shown on the page, where a test can read it.
  .then((app) => app.isStable.subscribe((isStable) => (document.body.dataset['stable'] = String(isStable))))
  .catch(console.error);
