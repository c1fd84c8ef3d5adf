import type { ScreenName } from '../../shared/screens.ts';
import { Button } from '../ui/button.tsx';
import { useNavigation } from './navigation.ts';

/** The way on from a screen that has nothing to show yet. */
export function GoTo({ screen }: { screen: ScreenName }) {
  const { go } = useNavigation();
  return <Button onPress={() => go(screen)}>Go to {screen}</Button>;
}
