const KEY = 'analytics-batch';

/** Storage can be blocked or full. That should cost the snapshot, not the app. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch (error) {
    console.warn('Analytics will not survive a reload.', error);
    return undefined;
  }
}

export const snapshotStore = {
  read: () => withStorage((storage) => storage.getItem(KEY)),
  write: (text: string) => withStorage((storage) => storage.setItem(KEY, text)),
  discard: () => withStorage((storage) => storage.removeItem(KEY)),
};
