import { provideHttpClient, withFetch } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners } from '@angular/core';

// `keepalive`, which lets a request outlive its page, needs fetch.
export const providers = [provideBrowserGlobalErrorListeners(), provideHttpClient(withFetch())];
