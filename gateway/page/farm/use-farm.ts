import { useEffect, useRef, useState } from 'preact/hooks';
import { useApi, type Loaded } from '../api';

const LOOK_EVERY_MS = 2000;

/** Loads again and again while the page is visible. While the farm is away, the last answer stays beside the error. */
export function useFarm<T>(path: string): Loaded<T> {
  const [turn, setTurn] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || setTurn((last) => last + 1), LOOK_EVERY_MS);
    return () => clearInterval(timer);
  }, []);
  const loaded = useApi<T>(path, turn);
  const latest = useRef<T | undefined>(undefined);
  return { ...loaded, data: (latest.current = loaded.data ?? latest.current) };
}
