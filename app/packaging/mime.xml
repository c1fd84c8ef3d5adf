<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-latchkey-request">
    <comment>Latchkey request</comment>
    <glob pattern="*.latchkey-request"/>
  </mime-type>
</mime-info>
