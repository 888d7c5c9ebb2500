import { provideHttpClient, withFetch } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners } from '@angular/core';

export const providers = [provideBrowserGlobalErrorListeners(), provideHttpClient(withFetch())];
