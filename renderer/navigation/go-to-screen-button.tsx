import type { ScreenName } from '../../shared/screens.ts';
import { Button } from '../ui/button.tsx';
import { useNavigation } from './navigation.ts';

/** The way on from a screen that has nothing to show yet. */
export function GoToScreenButton({ screen }: { screen: ScreenName }) {
  const { navigate } = useNavigation();
  return <Button onPress={() => navigate(screen)}>Go to {screen}</Button>;
}
