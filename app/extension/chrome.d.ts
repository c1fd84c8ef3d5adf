/** All of the browser's API that the extension uses. */
declare const chrome: {
  runtime: {
    sendMessage<Reply>(message: object): Promise<Reply>;
    onMessage: {
      addListener<Message>(
        listener: (message: Message, sender: MessageSender, reply: (answer: unknown) => void) => boolean,
      ): void;
    };
    onInstalled: { addListener(listener: (details: { reason: string }) => void): void };
    openOptionsPage(): Promise<void>;
  };
  storage: {
    local: {
      get<Values extends object>(defaults: Values): Promise<Values>;
      set(values: object): Promise<void>;
    };
  };
  tabs: {
    query(filter: { active: true; currentWindow: true }): Promise<{ id?: number }[]>;
    sendMessage<Reply>(tabId: number, message: object, options: { frameId: number }): Promise<Reply>;
  };
};

interface MessageSender {
  origin?: string;
  frameId?: number;
  tab?: { url?: string };
}
